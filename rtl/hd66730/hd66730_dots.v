// Makes a slot's six dots, bit 5 leftmost, from its pattern, its attribute and the cursor.

`default_nettype none

module hd66730_dots (
    input  wire [5:0] pattern_i,
    input  wire [1:0] attribute_i,
    input  wire       cursor_here_i,
    input  wire       icon_row_i,
    input  wire [3:0] raster_i,
    input  wire       alternate_i,
    input  wire       c_i,
    input  wire [1:0] cm_i,
    input  wire       st_i,
    input  wire       dc_i,
    input  wire       ds_i,
    output reg  [5:0] dots_o
);

  localparam [5:0] DARK = 6'b000000, LIT = 6'b111111;
  localparam [1:0] PLAIN = 2'b00, INVERSE = 2'b01, BLINK = 2'b10, BLINK_INVERSE = 2'b11;
  localparam [1:0] CM_UNDERLINE = 2'b00, CM_BLINK = 2'b01;
  localparam [3:0] CURSOR_RASTER = 4'd11;
  localparam ICON_BLINK_ALL = 1, ICON_BLINK_FIRST = 0;

  always @* begin
    dots_o = pattern_i;
    if (icon_row_i) begin
      if (alternate_i && attribute_i[ICON_BLINK_FIRST]) dots_o[5] = 1'b0;
      if (alternate_i && attribute_i[ICON_BLINK_ALL]) dots_o = DARK;
      if (!ds_i || st_i) dots_o = DARK;
    end else begin
      case (attribute_i)
        PLAIN:         dots_o = pattern_i;
        INVERSE:       dots_o = ~pattern_i;
        BLINK:         dots_o = alternate_i ? DARK : pattern_i;
        BLINK_INVERSE: dots_o = alternate_i ? ~pattern_i : pattern_i;
      endcase
      if (c_i && cursor_here_i) begin
        case (cm_i)
          CM_UNDERLINE: if (raster_i == CURSOR_RASTER) dots_o = LIT;
          CM_BLINK:     if (alternate_i) dots_o = LIT;
          default:      if (alternate_i) dots_o = ~dots_o;
        endcase
      end
      if (!dc_i || st_i) dots_o = DARK;
    end
  end

endmodule

`default_nettype wire
