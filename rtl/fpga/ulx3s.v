// The ULX3S with an LFE5U-85F. The font is in block RAM.

`default_nettype none

module ulx3s #(
    parameter [63:0] CHIP      = "hd66730",
    parameter        OSC_HZ    = 215_000,
    parameter        FONT_FILE = "font.hex"
) (
    input  wire        clk_25mhz,
    output wire        wifi_gpio0,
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

  wire       clk, locked;
  wire [2:0] unused_flash;

  assign wifi_gpio0 = 1'b1;  // the ESP32's boot pin, at its resting level

  // 25 MHz x 2, from a VCO at 600 MHz
  (* FREQUENCY_PIN_CLKI = "25", FREQUENCY_PIN_CLKOP = "50", ICP_CURRENT = "12", LPF_RESISTOR = "8",
     MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
      .FEEDBK_PATH("CLKOP"), .CLKI_DIV(1), .CLKFB_DIV(2), .CLKOP_DIV(12), .CLKOP_CPHASE(5)
  ) u_pll (
      .CLKI(clk_25mhz), .RST(1'b0), .STDBY(1'b0), .CLKFB(clk), .CLKOP(clk), .LOCK(locked)
  );

  lcd_board #(
      .CHIP(CHIP), .OSC_HZ(OSC_HZ), .FONT_FILE(FONT_FILE), .CLK_HZ(50_000_000), .FLASH(0)
  ) u_board (
      .clk(clk), .locked_i(locked), .flash_cs_n(unused_flash[0]), .flash_sck(unused_flash[1]),
      .flash_mosi(unused_flash[2]), .flash_miso(1'b1),
      .db(db), .db_oe(db_oe), .rs(rs), .rw(rw), .e(e), .cs_n(cs_n), .reset_n(reset_n), .im(im),
      .kst(kst), .irq_n(irq_n), .port(port), .lcd_on(lcd_on), .lcd_cl1(lcd_cl1), .lcd_cl2(lcd_cl2),
      .lcd_m(lcd_m), .lcd_seg(lcd_seg), .lcd_com(lcd_com)
  );

endmodule

`default_nettype wire
