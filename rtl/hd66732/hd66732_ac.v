// The address counter and RM1/0 (RD and RE). AC steps over the bytes that a block lacks.

`default_nettype none

module hd66732_ac (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        zero_i,
    input  wire        load_upper_i,
    input  wire        load_lower_i,
    input  wire [ 7:0] data_i,
    input  wire        step_i,
    input  wire        id_i,
    output reg  [ 1:0] rm_o,
    output reg  [10:0] ac_o,
    output wire        exists_o  // AC is among its block's first bytes
);

  localparam [10:0] DDRAM_BLOCK = 11'd32, BITMAP_BLOCK = 11'd256;
  localparam [7:0] DDRAM_LAST = 8'd19, BITMAP_LAST = 8'd119;

  // From a block's last byte to the next block's first
  localparam [10:0] DDRAM_GAP = DDRAM_BLOCK - {3'd0, DDRAM_LAST};
  localparam [10:0] BITMAP_GAP = BITMAP_BLOCK - {3'd0, BITMAP_LAST};

  wire       is_ddram = !rm_o[1];
  wire [7:0] offset   = is_ddram ? {3'd0, ac_o[4:0]} : ac_o[7:0];
  wire       at_last  = is_ddram ? offset == DDRAM_LAST : offset == BITMAP_LAST;

  assign exists_o = is_ddram ? offset <= DDRAM_LAST : offset <= BITMAP_LAST;

  wire [10:0] up   = !at_last ? 11'd1 : is_ddram ? DDRAM_GAP : BITMAP_GAP;
  wire [10:0] down = offset != 8'd0 ? -11'd1 : is_ddram ? -DDRAM_GAP : -BITMAP_GAP;

  always @(posedge clk) begin
    if (rst_i || zero_i) {rm_o, ac_o} <= 13'd0;
    else if (load_upper_i) {rm_o, ac_o[10:8]} <= {data_i[7:6], data_i[2:0]};
    else if (load_lower_i) ac_o[7:0] <= data_i;
    else if (step_i) ac_o <= ac_o + (id_i ? up : down);
  end

endmodule

`default_nettype wire
