// Makes the six dots of a slot, the leftmost in bit 5.
//
// The bitmap answers in the clock after the tock, so the font byte and the registers are kept from
// the tock until then. The scan and the character change only after ticks.

`default_nettype none

module hd66732_dots (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        tock_i,
    // The scan
    input  wire        slot_i,
    input  wire        coms1_i,
    input  wire        coms2_i,
    input  wire [ 1:0] line_i,
    input  wire [ 3:0] raster_i,
    input  wire [ 5:0] blink_i,
    // The character
    input  wire        half_size_i,
    input  wire        right_half_i,
    input  wire        user_i,
    input  wire        tile_exists_i,
    input  wire [ 1:0] attribute_i,
    input  wire        cursor_here_i,
    // Its sources
    input  wire [ 5:0] font_data_i,
    input  wire [ 2:0] bitmap_bit_i,
    input  wire [47:0] columns_i,
    // Registers
    input  wire [ 7:0] line_attributes_i,
    input  wire [ 1:0] cursor_line_i,
    input  wire        ac_in_ddram_i,
    input  wire        lc_i,
    input  wire        bw_i,
    input  wire        c_i,
    input  wire        b_i,
    input  wire        rev_i,
    input  wire        spr_i,
    input  wire        gr_i,
    input  wire        dc_i,
    input  wire        ds_i,
    // The dots, for one clock
    output reg         valid_o,
    output wire [ 5:0] dots_o
);

  localparam [5:0] DARK = 6'h00, LIT = 6'h3F;
  localparam [3:0] LAST_RASTER = 4'd12;
  localparam [1:0] INVERSE = 2'b01, BLINK = 2'b10, BLINK_INVERSE = 2'b11;

  wire alternate   = blink_i[5];
  wire last_raster = raster_i == LAST_RASTER;
  wire cursor      = lc_i ? ac_in_ddram_i && cursor_line_i == line_i : cursor_here_i;

  reg [5:0] font_q;
  reg [2:0] bitmap_bit_q;
  reg [1:0] attribute_q;
  reg lc_q, bw_q, c_q, b_q, rev_q, spr_q, gr_q, dc_q, ds_q;

  always @(posedge clk) begin
    valid_o <= tock_i && slot_i && !rst_i;
    if (rst_i) begin
      font_q                           <= DARK;
      bitmap_bit_q                     <= 3'd0;
      attribute_q                      <= 2'b00;
      {lc_q, bw_q, c_q, b_q}           <= 4'd0;
      {rev_q, spr_q, gr_q, dc_q, ds_q} <= 5'd0;
    end else if (tock_i) begin
      font_q       <= last_raster ? DARK : right_half_i ? font_data_i << 1 : font_data_i;
      bitmap_bit_q <= bitmap_bit_i;
      attribute_q  <= half_size_i ? line_attributes_i[2*line_i+:2] : attribute_i;
      {lc_q, bw_q, c_q, b_q}           <= cursor ? {lc_i, bw_i, c_i, b_i} : 4'd0;
      {rev_q, spr_q, gr_q, dc_q, ds_q} <= {rev_i, spr_i, gr_i, dc_i, ds_i};
    end
  end

  wire [5:0] bitmap, icons;

  genvar dot;
  generate
    for (dot = 0; dot < 6; dot = dot + 1) begin : g_dot
      wire [7:0] column = columns_i[8*dot+:8];

      assign bitmap[dot] = column[bitmap_bit_q];

      hd66732_icon #(
          .GREY((5 - dot) % 3 == 0)
      ) u_icon (
          .bits_i (column[7:4]),
          .coms2_i(coms2_i),
          .blink_i(blink_i),
          .lit_o  (icons[dot])
      );
    end
  endgenerate

  reg [5:0] text;

  always @* begin
    text = !user_i ? font_q : tile_exists_i && !spr_q ? bitmap : DARK;

    if (attribute_q == INVERSE || attribute_q == BLINK_INVERSE && alternate) text = ~text;
    if (attribute_q == BLINK && alternate) text = DARK;

    if (c_q && last_raster) text = LIT;
    if (bw_q && (lc_q || alternate)) text = ~text;
    if (b_q && alternate) text = lc_q ? DARK : LIT;

    if (spr_q) text = text | bitmap;
    else if (gr_q) text = bitmap;

    if (rev_q) text = ~text;
  end

  assign dots_o = coms1_i || coms2_i ? (ds_q ? icons : DARK) : (dc_q ? text : DARK);

endmodule

`default_nettype wire
