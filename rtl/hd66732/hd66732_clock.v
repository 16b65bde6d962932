// The operation clock: it follows OSC1's edges while it runs, rising with a tick and falling with a
// tock.

`default_nettype none

module hd66732_clock (
    input  wire clk,
    input  wire rst_i,
    input  wire osc1_rise_i,
    input  wire osc1_fall_i,
    input  wire runs_i,
    output wire tick_o,
    output wire tock_o
);

  reg level_q;

  assign tick_o = runs_i && osc1_rise_i && !level_q;
  assign tock_o = runs_i && osc1_fall_i && level_q;

  always @(posedge clk) begin
    if (rst_i) level_q <= 1'b0;
    else if (tick_o || tock_o) level_q <= !level_q;
  end

endmodule

`default_nettype wire
