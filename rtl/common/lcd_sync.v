// Two-stage synchroniser that also keeps the step before, and so finds edges.
//
// It has no reset: it samples all through the power-on reset, so no edge shows when that ends.

`default_nettype none

module lcd_sync #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] pins_i,
    output wire [WIDTH-1:0] level_o,
    output wire [WIDTH-1:0] before_o,
    output wire [WIDTH-1:0] rise_o,
    output wire [WIDTH-1:0] fall_o
);

  reg [WIDTH-1:0] sample_q, level_q, before_q;

  always @(posedge clk) begin
    sample_q <= pins_i;
    level_q  <= sample_q;
    before_q <= level_q;
  end

  assign level_o  = level_q;
  assign before_o = before_q;
  assign rise_o   = level_q & ~before_q;
  assign fall_o   = ~level_q & before_q;

endmodule

`default_nettype wire
