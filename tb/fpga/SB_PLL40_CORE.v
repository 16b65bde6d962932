// Stands in for the iCE40's PLL. The bench's clock is already at the output's rate, `CLK_HZ, so
// this passes it on, and locks only if its dividers would give that rate.
`default_nettype none

module SB_PLL40_CORE #(
    parameter       FEEDBACK_PATH = "SIMPLE",
    parameter [3:0] DIVR          = 4'd0,
    parameter [6:0] DIVF          = 7'd0,
    parameter [2:0] DIVQ          = 3'd0,
    parameter [2:0] FILTER_RANGE  = 3'd0
) (
    input  wire REFERENCECLK,
    input  wire RESETB,
    input  wire BYPASS,
    output wire PLLOUTGLOBAL,
    output wire LOCK
);
  localparam HZ = 12_000_000 / ({28'd0, DIVR} + 1) * ({25'd0, DIVF} + 1) >> DIVQ;
  localparam RIGHT = HZ == `CLK_HZ && FEEDBACK_PATH == "SIMPLE" && FILTER_RANGE == 3'd1;

  reg [31:0] locking_q = 0;
  always @(posedge REFERENCECLK) locking_q <= {locking_q[30:0], RIGHT && RESETB && !BYPASS};

  assign {PLLOUTGLOBAL, LOCK} = {REFERENCECLK, locking_q[31]};
endmodule

`default_nettype wire
