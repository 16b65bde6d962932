// Segment driver: a shift register, and a latch on its first SEGMENTS stages.
//
// Its flip-flops are the output register too. It takes its inputs in the clock of their step and
// acts one clock later, which saves a second flip-flop for each segment.

`default_nettype none

module lcd_seg_driver #(
    parameter SEGMENTS = 40,
    parameter STAGES   = SEGMENTS
) (
    input  wire                clk,
    input  wire                rst_i,
    input  wire                shift_i,
    input  wire                dot_i,
    input  wire                latch_i,  // takes the stages as they were before this step's shift
    input  wire                clear_i,  // wins over a shift and a latch
    output reg  [SEGMENTS-1:0] seg_o,
    output wire                dot_o     // the last stage, for an extension driver
);

  reg shift_q, dot_q, latch_q, clear_q;
  reg [STAGES-1:0] stages_q;

  always @(posedge clk) begin
    shift_q <= shift_i;
    latch_q <= latch_i;
    clear_q <= clear_i || rst_i;
    if (rst_i || shift_i) dot_q <= dot_i && !rst_i;
  end

  always @(posedge clk) begin
    if (clear_q) begin
      stages_q <= {STAGES{1'b0}};
      seg_o    <= {SEGMENTS{1'b0}};
    end else begin
      if (shift_q) stages_q <= {stages_q[STAGES-2:0], dot_q};
      if (latch_q) seg_o <= stages_q[SEGMENTS-1:0];
    end
  end

  assign dot_o = stages_q[STAGES-1];

endmodule

`default_nettype wire
