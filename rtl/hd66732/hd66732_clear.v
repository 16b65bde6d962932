// Clear: wipes one DDRAM cell at each fall of OSC1, and stays busy for a few falls more.

`default_nettype none

module hd66732_clear (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       start_i,  // holds Clear before its first count
    input  wire       tock_i,   // each fall of OSC1 while the operation clock runs
    output reg        running_o,
    output wire       wipe_o,
    output wire [6:0] cell_o
);

  localparam CLEAR_CLOCKS = 85;
  localparam LINES = 4, LINE_BYTES = 20;

  // The falls so far are counted as DDRAM addresses, on into a fifth line.
  localparam LAST_LINE = (CLEAR_CLOCKS - 1) / LINE_BYTES;
  localparam LAST_OFFSET = (CLEAR_CLOCKS - 1) % LINE_BYTES;

  reg [2:0] line_q;
  reg [4:0] offset_q;

  wire counts    = running_o && tock_i && !start_i;
  wire line_ends = offset_q == LINE_BYTES[4:0] - 5'd1;

  assign wipe_o = counts && line_q < LINES[2:0];
  assign cell_o = {line_q[1:0], offset_q};

  always @(posedge clk) begin
    if (rst_i || start_i) begin
      running_o <= !rst_i;
      line_q    <= 3'd0;
      offset_q  <= 5'd0;
    end else if (counts) begin
      running_o <= {line_q, offset_q} != {LAST_LINE[2:0], LAST_OFFSET[4:0]};
      offset_q  <= line_ends ? 5'd0 : offset_q + 5'd1;
      if (line_ends) line_q <= line_q + 3'd1;
    end
  end

endmodule

`default_nettype wire
