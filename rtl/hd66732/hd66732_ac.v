// The address counter and RM1/0 (RD and RE). AC steps over the bytes that a block lacks.
//
// A write steps AC after its byte is stored. A read steps it before its byte is fetched, and only
// if the byte at AC has been fetched already: so the dummy read leaves AC where it was set.

`default_nettype none

module hd66732_ac (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        zero_i,
    input  wire        load_upper_i,
    input  wire        load_lower_i,
    input  wire [ 7:0] data_i,
    input  wire        write_i,
    input  wire        read_i,
    input  wire        serial_read_starts_i,
    input  wire        id_i,
    input  wire        rdm_i,
    output reg  [ 1:0] rm_o,
    output reg  [10:0] ac_o,
    output wire        exists_o,  // AC is among its block's first bytes
    // The same for the byte that a read would fetch now
    output wire [10:0] read_ac_o,
    output wire        read_exists_o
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

  wire [10:0] stepped = ac_o + (id_i ? up : down);

  reg fetched_q;  // RDR holds the byte at AC

  assign read_ac_o     = fetched_q && !rdm_i ? stepped : ac_o;
  assign read_exists_o = is_ddram ? read_ac_o[4:0] <= DDRAM_LAST[4:0]
                                  : read_ac_o[7:0] <= BITMAP_LAST;

  always @(posedge clk) begin
    if (rst_i || zero_i) {rm_o, ac_o} <= 13'd0;
    else if (load_upper_i) {rm_o, ac_o[10:8]} <= {data_i[7:6], data_i[2:0]};
    else if (load_lower_i) ac_o[7:0] <= data_i;
    else if (write_i) ac_o <= stepped;
    else if (read_i) ac_o <= read_ac_o;
  end

  always @(posedge clk) begin
    if (rst_i || zero_i || load_upper_i || load_lower_i || write_i || serial_read_starts_i)
      fetched_q <= 1'b0;
    else if (read_i) fetched_q <= 1'b1;
  end

endmodule

`default_nettype wire
