// What a proof of equivalence puts around and inside each of its two copies of a chip.

`default_nettype none

// The outputs count once the reset is over, as on the bench.
module watched (
    input  wire         clk,
    input  wire [ 16:0] in_i,
    input  wire [  7:0] font_data_i,
    output wire [275:0] pins_o
);
  reg  [3:0] clocks_q = 4'd0;
  wire       reset = clocks_q < 4'd8;
  always @(posedge clk) if (reset) clocks_q <= clocks_q + 4'd1;

  wire [275:0] pins;

  `CHIP chip (
      .clk(clk),
      .rst_i(reset),
      .in_i(in_i),
      .seg_o(pins[127:0]),
      .com_o(pins[191:128]),
      .ctl_o(pins[255:192]),
      .font_addr_o(pins[274:256]),
      .font_read_o(pins[275]),
      .font_data_i(font_data_i)
  );

  assign pins_o = reset ? 276'd0 : pins;
endmodule

// Stands in for the RAM. Two RAMs that start alike and get the same requests give the same words,
// so `request` is compared like a pin and both copies take `word` from one free input.
module lcd_ram #(
    parameter ADDR_BITS = 8,
    parameter DATA_BITS = 8
) (
    input  wire                 clk,
    input  wire                 write_i,
    input  wire [ADDR_BITS-1:0] write_addr_i,
    input  wire [DATA_BITS-1:0] write_data_i,
    input  wire [ADDR_BITS-1:0] read_addr_i,
    output reg  [DATA_BITS-1:0] read_data_o
);
  (* keep, compared *) wire [ADDR_BITS+DATA_BITS:0] request;
  (* keep, free *) wire [DATA_BITS-1:0] word;

  assign request = write_i ? {1'b1, write_addr_i, write_data_i} : read_addr_i;

  always @(posedge clk) if (!write_i) read_data_o <= word;
endmodule

`default_nettype wire
