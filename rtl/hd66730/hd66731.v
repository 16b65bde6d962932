// Hitachi HD66731: 119 segments and four lines of commons, with no extension drivers.

`default_nettype none

module hd66731 (
    input  wire         clk,
    input  wire         rst_i,
    input  wire         osc1_i,
    input  wire         reset_ni,
    input  wire         im_i,
    input  wire         rs_i,
    input  wire         rw_i,
    input  wire         e_i,
    input  wire [  7:0] db_i,
    output wire [  7:0] db_o,
    output wire [  7:0] db_oe_o,
    output wire [118:0] seg_o,
    output wire [ 50:0] com_o,
    output wire         com53_o,
    output wire         coms_o,
    output wire         m_o,
    output wire         booster_o,
    output wire [ 18:0] font_addr_o,
    output wire         font_read_o,
    input  wire [  7:0] font_data_i
);

  wire unused_com52, unused_cl1, unused_cl2, unused_ext_oe;
  wire unused_segd, unused_segd_oe, unused_comd, unused_comd_oe;

  hd66730_core #(
      .SEGMENTS     (119),
      .STAGES       (119),
      .COMMONS      (53),
      .ICONS_ON_COM (1),
      .COMD_ON_COM25(0),
      .FOUR_LINES   (1),
      .SEGRAM_BYTES (8'd16)
  ) u_core (
      .clk        (clk),
      .rst_i      (rst_i),
      .osc1_i     (osc1_i),
      .reset_ni   (reset_ni),
      .im_i       (im_i),
      .rs_i       (rs_i),
      .rw_i       (rw_i),
      .e_i        (e_i),
      .db_i       (db_i),
      .db_o       (db_o),
      .db_oe_o    (db_oe_o),
      .seg_o      (seg_o),
      .com_o      ({com53_o, unused_com52, com_o}),
      .coms_o     (coms_o),
      .m_o        (m_o),
      .cl1_o      (unused_cl1),
      .cl2_o      (unused_cl2),
      .ext_oe_o   (unused_ext_oe),
      .segd_o     (unused_segd),
      .segd_oe_o  (unused_segd_oe),
      .comd_o     (unused_comd),
      .comd_oe_o  (unused_comd_oe),
      .booster_o  (booster_o),
      .font_addr_o(font_addr_o),
      .font_read_o(font_read_o),
      .font_data_i(font_data_i)
  );

endmodule

`default_nettype wire
