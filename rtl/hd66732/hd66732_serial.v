// The serial receiver: checks the start byte, gathers written bytes and paces those that are read.

`default_nettype none

module hd66732_serial (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       selected_i,
    input  wire       id_i,
    input  wire       scl_rise_i,
    input  wire       scl_fall_i,
    input  wire       sda_i,
    // An access, for one clock
    output wire       access_o,
    output reg        rs_o,
    output wire       read_o,
    output wire [7:0] data_o,
    output wire       read_starts_o,  // the first byte of a RAM read ends, which is no access
    // The output register takes a byte, or moves on by a bit
    output wire       load_o,
    output wire       shift_o,
    output reg  [1:0] scan_index_o,
    output reg        sda_oe_o
);

  localparam [1:0] START = 2'd0, WRITE = 2'd1, READ = 2'd2, DEAF = 2'd3;

  localparam [4:0] DEVICE_CODE = 5'b01110;
  localparam START_RS = 1, START_RW = 0;

  reg [1:0] state_q;
  reg [2:0] bit_q;
  reg [6:0] bits_q;
  reg       first_byte_q;

  wire byte_ends = selected_i && scl_rise_i && &bit_q;
  wire sends     = selected_i && scl_fall_i && read_o;
  wire addressed = data_o[7:2] == {DEVICE_CODE, id_i};

  assign access_o      = byte_ends && (state_q == WRITE || read_o && rs_o && !first_byte_q);
  assign read_starts_o = byte_ends && read_o && rs_o && first_byte_q;
  assign read_o        = state_q == READ;
  assign data_o        = {bits_q, sda_i};
  assign load_o        = sends && bit_q == 3'd0;
  assign shift_o       = sends && bit_q != 3'd0;

  always @(posedge clk) begin
    if (rst_i || !selected_i) begin
      state_q      <= START;
      bit_q        <= 3'd0;
      bits_q       <= 7'd0;
      first_byte_q <= 1'b0;
      rs_o         <= 1'b0;
      scan_index_o <= 2'd0;
      sda_oe_o     <= 1'b0;
    end else begin
      if (scl_rise_i) begin
        bit_q  <= bit_q + 3'd1;
        bits_q <= data_o[6:0];
      end
      if (byte_ends) first_byte_q <= state_q == START;
      if (byte_ends && state_q == START) begin
        state_q <= !addressed ? DEAF : data_o[START_RW] ? READ : WRITE;
        rs_o    <= data_o[START_RS];
      end
      if (load_o) scan_index_o <= scan_index_o + 2'd1;
      if (sends) sda_oe_o <= 1'b1;
    end
  end

endmodule

`default_nettype wire
