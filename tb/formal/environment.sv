// What the proofs of all chips share.

`default_nettype none

// The only assumption: `rst_i` is high for the first 8 clocks. After them it is as free as any pin.
//
// A run is either wild or calm, by a free choice at its start. The wild runs are all the runs there
// are. The calm ones repeat a few of them, with no further reset and OSC1 at full speed, so that a
// random search can get thousands of clocks deep.
module power_on (
    input  wire clk,
    input  wire wild_rst_i,
    input  wire wild_osc1_i,
    output wire rst_o,
    output wire osc1_o,
    output wire live_o,
    output reg  calm_o
);

  localparam RESET_CLOCKS = 8;

  reg [3:0] clocks_q = 0;
  reg       osc1_q = 0;

  always @(posedge clk) begin
    clocks_q <= clocks_q + {3'b0, !live_o};
    osc1_q   <= !osc1_q;
    calm_o   <= calm_o;
  end

  assign live_o = clocks_q == RESET_CLOCKS;
  assign rst_o  = !live_o || !calm_o && wild_rst_i;
  assign osc1_o = calm_o ? osc1_q : wild_osc1_i;

endmodule

// The pins in the step that the chip's state takes at the next clock, and in the step before.
module steps #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] pins_i,
    output reg  [WIDTH-1:0] now_o,
    output reg  [WIDTH-1:0] before_o
);

  reg [WIDTH-1:0] sample_q;

  always @(posedge clk) {before_o, now_o, sample_q} <= {now_o, sample_q, pins_i};

endmodule

// Holds what a step asks of the outputs until they are due to show it. `rst_i` asks for zeros.
module due #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire             rst_i,
    input  wire [WIDTH-1:0] step_i,
    output reg  [WIDTH-1:0] due_o
);

  reg [WIDTH-1:0] state_q;

  always @(posedge clk) {due_o, state_q} <= {state_q, rst_i ? {WIDTH{1'b0}} : step_i};

endmodule
