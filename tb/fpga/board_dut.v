// A board's top, `BOARD, with the host on its pads. ctl_o has them where a chip's binding does,
// and the bench's font port carries the pins of harness.h. Only the pads' enables and the reset are
// read from inside.
`default_nettype none

module board_dut (
    input  wire         clk,
    input  wire         rst_i,
    input  wire [ 16:0] in_i,
    output wire [127:0] seg_o,
    output wire [ 63:0] com_o,
    output wire [ 63:0] ctl_o,
    output wire [ 31:0] font_addr_o,
    output wire         font_read_o,
    input  wire [  7:0] font_data_i
);
  wire [7:0] db, db_enable = board.u_board.db_enable;
  wire rw, sda_enable = board.u_board.sda_enable;

  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : g_host
      assign db[i] = db_enable[i] ? 1'bz : in_i[i];
    end
  endgenerate
  assign rw = sda_enable ? 1'bz : in_i[12];

  wire unused = &{1'b0, rst_i, in_i[8], font_data_i};

  assign {seg_o, com_o, font_read_o} = 0;
  assign {ctl_o[63:37], ctl_o[29:28], ctl_o[23:16], font_addr_o[31:21]} = 0;
  assign {ctl_o[26:25], ctl_o[14:0]} = {sda_enable, rw, db_enable[6:0], db};
  assign font_addr_o[3] = !board.u_board.rst_q;

`ifndef HAS_FLASH
  wire unused_gpio0;
  assign font_addr_o[2:0] = 3'b001;
`endif

  `BOARD #(
      .CHIP     (`CHIP),
      .OSC_HZ   (`OSC_HZ),
      .FONT_FILE(`FONT_FILE)
  ) board (
`ifdef HAS_FLASH
      .clk_12mhz(clk),
      .flash_cs_n(font_addr_o[0]),
      .flash_sck(font_addr_o[1]),
      .flash_mosi(font_addr_o[2]),
      .flash_miso(font_data_i[0]),
`else
      .clk_25mhz(clk),
      .wifi_gpio0(unused_gpio0),
`endif
      .db(db),
      .db_oe(ctl_o[15]),
      .reset_n(in_i[9]),
      .e(in_i[10]),
      .rs(in_i[11]),
      .rw(rw),
      .cs_n(in_i[13]),
      .im(in_i[16:14]),
      .lcd_on(ctl_o[24]),
      .irq_n(ctl_o[27]),
      .kst(ctl_o[33:30]),
      .port(ctl_o[36:34]),
      .lcd_cl1(font_addr_o[4]),
      .lcd_cl2(font_addr_o[5]),
      .lcd_m(font_addr_o[6]),
      .lcd_seg(font_addr_o[18:7]),
      .lcd_com(font_addr_o[20:19])
  );
endmodule

`default_nettype wire
