// Marks the last of every CLOCKS clocks, counted from the end of reset.

`default_nettype none

module lcd_divider #(
    parameter integer CLOCKS = 2
) (
    input  wire clk,
    input  wire rst_i,
    output wire last_o
);

  localparam BITS = $clog2(CLOCKS);
  localparam integer LAST = CLOCKS - 1;

  reg [BITS-1:0] count_q;

  assign last_o = count_q == LAST[BITS-1:0];

  always @(posedge clk) begin
    if (rst_i || last_o) count_q <= 0;
    else count_q <= count_q + 1'b1;
  end

endmodule

`default_nettype wire
