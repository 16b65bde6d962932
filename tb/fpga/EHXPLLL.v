// Stands in for the ECP5's PLL, as SB_PLL40_CORE.v does for the iCE40's.
`default_nettype none

module EHXPLLL #(
    parameter FEEDBK_PATH  = "CLKOP",
    parameter CLKI_DIV     = 1,
    parameter CLKFB_DIV    = 1,
    parameter CLKOP_DIV    = 8,
    parameter CLKOP_CPHASE = 0
) (
    input  wire CLKI,
    input  wire RST,
    input  wire STDBY,
    input  wire CLKFB,
    output wire CLKOP,
    output wire LOCK
);
  localparam HZ = 25_000_000 / CLKI_DIV * CLKFB_DIV, VCO_MHZ = HZ / 1_000_000 * CLKOP_DIV;
  localparam RIGHT = HZ == `CLK_HZ && FEEDBK_PATH == "CLKOP" && VCO_MHZ >= 400 && VCO_MHZ <= 800;

  wire unused = &{1'b0, CLKFB, CLKOP_CPHASE[0]};

  reg [31:0] locking_q = 0;
  always @(posedge CLKI) locking_q <= {locking_q[30:0], RIGHT && !RST && !STDBY};

  assign {CLKOP, LOCK} = {CLKI, locking_q[31]};
endmodule

`default_nettype wire
