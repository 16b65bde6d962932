// Serves a core's font port from block RAM, three clocks after the address.
//
// A kanji font fills a hundred blocks all over the die, so the address and the data each get a
// register of their own. FILE holds the image's bytes in hex. No chip uses their upper two bits.

`default_nettype none

module lcd_font_ram #(
    parameter FILE  = "font.hex",
    parameter BYTES = 'h41000      // 'h1000 for the HD44780
) (
    input  wire                     clk,
    input  wire [$clog2(BYTES)-1:0] font_addr_i,
    output reg  [              7:0] font_data_o
);

  reg [5:0] bytes_q[0:BYTES-1];

  initial $readmemh(FILE, bytes_q);

  reg [$clog2(BYTES)-1:0] addr_q;
  reg [              5:0] byte_q;

  always @(posedge clk) begin
    addr_q      <= font_addr_i;
    byte_q      <= bytes_q[addr_q];
    font_data_o <= {2'b00, byte_q};
  end

endmodule

`default_nettype wire
