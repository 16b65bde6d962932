// One dot of an icon row, from bits 7-4 of its SEGRAM byte (Tables 9-12).

`default_nettype none

module hd66732_icon #(
    parameter GREY = 0  // one icon with grey levels for both rows, else one for each row
) (
    input  wire [3:0] bits_i,
    input  wire       coms2_i,
    input  wire [5:0] blink_i,
    output wire       lit_o
);

  localparam [1:0] OFF = 2'b00, ON = 2'b01, BLINK = 2'b10, FAST_BLINK = 2'b11;
  localparam [3:0] GREY_OFF = 4'd0, GREY_ON = 4'd1, GREY_BLINK = 4'd8;

  wire alternate      = blink_i[5];
  wire fast_alternate = blink_i[4];

  wire [1:0] mode  = coms2_i ? bits_i[3:2] : bits_i[1:0];
  wire       plain = mode != OFF && (mode == ON || mode == BLINK && !alternate
                                                || mode == FAST_BLINK && !fast_alternate);

  // The frames of 32 in which a grey is lit, and this frame's place among them
  wire [4:0] frames = {1'b0, bits_i} + (bits_i < GREY_BLINK ? 5'd9 : 5'd8);
  wire [4:0] rank   = {blink_i[1], blink_i[2], blink_i[3], blink_i[4], blink_i[0]};

  wire grey = bits_i == GREY_OFF   ? 1'b0
            : bits_i == GREY_ON    ? 1'b1
            : bits_i == GREY_BLINK ? !alternate
            :                        rank < frames;

  assign lit_o = GREY ? grey : plain;

endmodule

`default_nettype wire
