// The common outputs and M.
//
// As with the segments, the latch is the output register and acts one clock after its step.

`default_nettype none

module hd66732_commons (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        show_i,
    input  wire        blank_i,  // in the clock after its step
    // The row to show
    input  wire        coms1_i,
    input  wire        coms2_i,
    input  wire [ 1:0] group_i,
    input  wire [ 3:0] group_row_i,
    // Registers
    input  wire        cen_i,
    input  wire        cms_i,
    input  wire        bc_i,
    input  wire        eor_i,
    input  wire [ 4:0] nw_i,
    // Pins
    output reg  [51:0] com_o,
    output reg  [ 1:0] coms_o,
    output reg         m_o
);

  localparam GROUPS = 4, GROUP_ROWS = 13;
  localparam [3:0] LAST_ROW = GROUP_ROWS - 1;

  wire [1:0] group = group_i + {1'b0, cen_i};

  reg       show_q;
  reg [1:0] coms_q, group_q;
  reg [3:0] row_q;

  always @(posedge clk) begin
    show_q <= show_i && !rst_i;
    if (rst_i) begin
      {coms_q, group_q, row_q} <= 8'd0;
    end else if (show_i) begin
      coms_q  <= cms_i ? {coms1_i, coms2_i} : {coms2_i, coms1_i};
      group_q <= cms_i ? ~group : group;
      row_q   <= cms_i ? LAST_ROW - group_row_i : group_row_i;
    end
  end

  wire [GROUP_ROWS-1:0] row_select = {{GROUP_ROWS - 1{1'b0}}, coms_q == 2'b00} << row_q;

  integer g;

  always @(posedge clk) begin
    if (blank_i) begin
      {coms_o, com_o} <= 54'd0;
    end else if (show_q) begin
      coms_o <= coms_q;
      for (g = 0; g < GROUPS; g = g + 1)
        com_o[GROUP_ROWS*g+:GROUP_ROWS] <= row_select & {GROUP_ROWS{group_q == g[1:0]}};
    end
  end

  reg       frame_phase_q, row_phase_q, m_q;
  reg [4:0] rows_q;

  wire row_phase_ends = rows_q >= nw_i;
  wire frame_phase_d  = frame_phase_q ^ coms1_i;
  wire row_phase_d    = row_phase_q ^ row_phase_ends;

  always @(posedge clk) begin
    if (rst_i) begin
      {frame_phase_q, row_phase_q, m_q} <= 3'd0;
      rows_q                            <= 5'd0;
    end else if (show_i) begin
      frame_phase_q <= frame_phase_d;
      row_phase_q   <= row_phase_d;
      rows_q        <= row_phase_ends ? 5'd0 : rows_q + 5'd1;
      m_q           <= bc_i ? row_phase_d ^ (eor_i && frame_phase_d) : frame_phase_d;
    end
    m_o <= m_q;
  end

endmodule

`default_nettype wire
