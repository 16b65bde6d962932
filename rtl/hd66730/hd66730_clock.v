// The operation clock: OSC1, or OSC1 / 32 in standby. It rises with a tick and falls with a tock.

`default_nettype none

module hd66730_clock (
    input  wire clk,
    input  wire rst_i,
    input  wire osc1_rise_i,
    input  wire osc1_fall_i,
    input  wire st_i,
    output wire level_o,
    output wire tick_o,
    output wire tock_o
);

  reg       level_q;
  reg [3:0] divider_q;

  wire divider_wraps = osc1_fall_i && &divider_q;

  assign level_o = level_q;
  assign tick_o  = !level_q && (st_i ? divider_wraps : osc1_rise_i);
  assign tock_o  = level_q && (st_i ? divider_wraps : osc1_fall_i);

  always @(posedge clk) begin
    if (rst_i) begin
      level_q   <= 1'b0;
      divider_q <= 4'd0;
    end else if (osc1_rise_i || osc1_fall_i) begin
      if (tick_o || tock_o) level_q <= !level_q;
      if (!st_i) divider_q <= 4'd0;
      else if (osc1_fall_i) divider_q <= divider_q + 4'd1;
    end
  end

endmodule

`default_nettype wire
