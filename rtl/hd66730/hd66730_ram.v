// DDRAM, CGRAM and SEGRAM in one block RAM.
//
// The display reads at ticks and the host at tocks, at least 8 clocks apart. So the address goes
// to whichever is next, and its byte is waiting by the time its edge comes.

`default_nettype none

module hd66730_ram (
    input  wire       clk,
    input  wire       tock_next_i,
    // Each side names a cell of CGRAM, of SEGRAM or else of DDRAM.
    input  wire       host_cgram_i,
    input  wire       host_segram_i,
    input  wire [7:0] host_cell_i,
    input  wire       host_write_i,
    input  wire [7:0] host_data_i,
    input  wire       scan_cgram_i,
    input  wire       scan_segram_i,
    input  wire [7:0] scan_cell_i,
    output wire [7:0] data_o
);

  localparam [8:0] DDRAM_BASE = 9'h000, SEGRAM_BASE = 9'h080, CGRAM_BASE = 9'h100;

  function [8:0] address(input cgram, input segram, input [7:0] index);
    address = (cgram ? CGRAM_BASE : segram ? SEGRAM_BASE : DDRAM_BASE) | {1'b0, index};
  endfunction

  wire [8:0] host_addr = address(host_cgram_i, host_segram_i, host_cell_i);
  wire [8:0] scan_addr = address(scan_cgram_i, scan_segram_i, scan_cell_i);

  lcd_ram #(
      .ADDR_BITS(9),
      .DATA_BITS(8)
  ) u_ram (
      .clk         (clk),
      .write_i     (host_write_i),
      .write_addr_i(host_addr),
      .write_data_i(host_data_i),
      .read_addr_i (tock_next_i ? host_addr : scan_addr),
      .read_data_o (data_o)
  );

endmodule

`default_nettype wire
