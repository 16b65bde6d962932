// The common outputs and M.
//
// As in the segment driver, the latch is the output register and acts one clock after its step.
// The row is still the same by then: it changes a whole slot before it is shown.

`default_nettype none

module hd44780_commons #(
    parameter WAVEFORM_B = 0
) (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        show_i,
    input  wire        half_row_i,
    input  wire [ 3:0] row_i,
    output reg  [15:0] com_o,
    output reg         m_o
);

  localparam [15:0] NONE = 16'd0, COM1 = 16'd1;

  reg show_q, clear_q, m_q;

  always @(posedge clk) begin
    show_q  <= show_i && !rst_i;
    clear_q <= rst_i;
  end

  always @(posedge clk) begin
    if (clear_q) com_o <= NONE;
    else if (show_q) com_o <= COM1 << row_i;
  end

  always @(posedge clk) begin
    if (rst_i) m_q <= 1'b0;
    else if (WAVEFORM_B != 0) m_q <= m_q ^ (show_i && row_i == 4'd0);
    else if (show_i || half_row_i) m_q <= half_row_i;
    m_o <= m_q;
  end

endmodule

`default_nettype wire
