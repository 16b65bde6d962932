// Hitachi HD66730: 71 segments and 25 commons, with ports for extension drivers.

`default_nettype none

module hd66730 (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        osc1_i,
    input  wire        reset_ni,
    input  wire        im_i,
    input  wire        rs_i,
    input  wire        rw_i,
    input  wire        e_i,
    input  wire [ 7:0] db_i,
    output wire [ 7:0] db_o,
    output wire [ 7:0] db_oe_o,
    output wire [70:0] seg_o,
    output wire [24:0] com_o,
    output wire        coms_o,
    output wire        m_o,
    output wire        cl1_o,
    output wire        cl2_o,
    output wire        ext_oe_o,
    output wire        segd_o,
    output wire        segd_oe_o,
    output wire        comd_o,
    output wire        comd_oe_o,
    output wire        booster_o,
    output wire [18:0] font_addr_o,
    output wire        font_read_o,
    input  wire [ 7:0] font_data_i
);

  hd66730_core #(
      .SEGMENTS     (71),
      .STAGES       (72),
      .COMMONS      (25),
      .ICONS_ON_COM (0),
      .COMD_ON_COM25(1),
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
      .com_o      (com_o),
      .coms_o     (coms_o),
      .m_o        (m_o),
      .cl1_o      (cl1_o),
      .cl2_o      (cl2_o),
      .ext_oe_o   (ext_oe_o),
      .segd_o     (segd_o),
      .segd_oe_o  (segd_oe_o),
      .comd_o     (comd_o),
      .comd_oe_o  (comd_oe_o),
      .booster_o  (booster_o),
      .font_addr_o(font_addr_o),
      .font_read_o(font_read_o),
      .font_data_i(font_data_i)
  );

endmodule

`default_nettype wire
