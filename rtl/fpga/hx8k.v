// Lattice's iCE40-HX8K breakout board. A kanji font is in the flash, after the bitstream.

`default_nettype none

module hx8k #(
    parameter [63:0] CHIP      = "hd66730",
    parameter        OSC_HZ    = 215_000,
    parameter        FONT_FILE = "font.hex"
) (
    input  wire        clk_12mhz,
    // The flash
    output wire        flash_cs_n,
    output wire        flash_sck,
    output wire        flash_mosi,
    input  wire        flash_miso,
    // The host
    inout  wire [ 7:0] db,
    output wire        db_oe,
    input  wire        rs,
    inout  wire        rw,
    input  wire        e,
    input  wire        cs_n,
    input  wire        reset_n,
    input  wire [ 2:0] im,
    output wire [ 3:0] kst,
    output wire        irq_n,
    output wire [ 2:0] port,
    // The drivers
    output wire        lcd_on,
    output wire        lcd_cl1,
    output wire        lcd_cl2,
    output wire        lcd_m,
    output wire [11:0] lcd_seg,
    output wire [ 1:0] lcd_com
);

  wire clk, locked;

  // 12 MHz x 67 / 16
  SB_PLL40_CORE #(
      .FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'd66), .DIVQ(3'd4), .FILTER_RANGE(3'd1)
  ) u_pll (
      .REFERENCECLK(clk_12mhz), .RESETB(1'b1), .BYPASS(1'b0), .PLLOUTGLOBAL(clk), .LOCK(locked)
  );

  lcd_board #(
      .CHIP(CHIP), .OSC_HZ(OSC_HZ), .FONT_FILE(FONT_FILE), .CLK_HZ(50_250_000), .FLASH(1)
  ) u_board (
      .clk(clk), .locked_i(locked), .flash_cs_n(flash_cs_n), .flash_sck(flash_sck),
      .flash_mosi(flash_mosi), .flash_miso(flash_miso),
      .db(db), .db_oe(db_oe), .rs(rs), .rw(rw), .e(e), .cs_n(cs_n), .reset_n(reset_n), .im(im),
      .kst(kst), .irq_n(irq_n), .port(port), .lcd_on(lcd_on), .lcd_cl1(lcd_cl1), .lcd_cl2(lcd_cl2),
      .lcd_m(lcd_m), .lcd_seg(lcd_seg), .lcd_com(lcd_com)
  );

endmodule

`default_nettype wire
