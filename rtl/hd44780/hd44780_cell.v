// The DDRAM cell that a slot shows.
//
// It follows its inputs by a clock. They change only at OSC1 edges, so it is ready for the next.

`default_nettype none

module hd44780_cell (
    input  wire       clk,
    input  wire       rst_i,
    input  wire [6:0] position_i,
    input  wire [6:0] shift_i,
    input  wire       two_lines_i,
    input  wire       line_i,
    output reg  [6:0] cell_o
);

  // A line is five groups of eight cells, so taking a remainder leaves the low three bits alone.
  localparam [4:0] LINE_GROUPS = 5'd5;

  wire [7:0] sum = {1'b0, position_i} + {1'b0, shift_i};

  // The sum's group as a number of lines, of which only the lowest bit counts, and a remainder
  reg       odd_line;
  reg [3:0] group;
  reg [4:0] lines, rest;

  always @* begin
    {odd_line, group} = 5'd0;
    for (lines = 5'd0; lines < 5'd4; lines = lines + 5'd1) begin
      for (rest = 5'd0; rest < LINE_GROUPS; rest = rest + 5'd1) begin
        if (sum[7:3] == lines * LINE_GROUPS + rest) {odd_line, group} = {lines[0], rest[3:0]};
      end
    end
  end

  wire upper_half = two_lines_i ? line_i : odd_line;

  always @(posedge clk) begin
    if (rst_i) cell_o <= 7'd0;
    else cell_o <= {upper_half ? group + LINE_GROUPS[3:0] : group, sum[2:0]};
  end

endmodule

`default_nettype wire
