// NSYTECH XD1602A0: an HD66730 for two lines, with the 8-bit bus only and twice the icons.

`default_nettype none

module xd1602a0 (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        osc1_i,
    input  wire        reset_ni,
    input  wire        rs_i,
    input  wire        rw_i,
    input  wire        e_i,
    input  wire [ 7:0] db_i,
    output wire [ 7:0] db_o,
    output wire [ 7:0] db_oe_o,
    output wire [70:0] seg_o,
    output wire [25:0] com_o,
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

  wire unused_bst;

  hd66730_core #(
      .SEGMENTS     (71),
      .STAGES       (72),
      .COMMONS      (26),
      .ICONS_ON_COM (0),
      .COMD_ON_COM25(0),
      .FOUR_LINES   (0),
      .SEGRAM_BYTES (8'd32)
  ) u_core (
      .clk        (clk),
      .rst_i      (rst_i),
      .osc1_i     (osc1_i),
      .reset_ni   (reset_ni),
      .im_i       (1'b1),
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
      .booster_o  (unused_bst),
      .font_addr_o(font_addr_o),
      .font_read_o(font_read_o),
      .font_data_i(font_data_i)
  );

  assign booster_o = 1'b1;

endmodule

`default_nettype wire
