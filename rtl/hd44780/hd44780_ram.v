// DDRAM and CGRAM in one block RAM.
//
// The display reads at ticks and the host at tocks, at least 8 clocks apart. So the address goes
// to whichever is next, and its byte is waiting by the time its edge comes.

`default_nettype none

module hd44780_ram (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       tock_next_i,
    // Each side names a byte of CGRAM or else a cell of DDRAM.
    input  wire       host_cgram_i,
    input  wire [5:0] host_cgram_addr_i,
    input  wire [6:0] host_cell_i,
    input  wire       store_i,
    input  wire [7:0] store_data_i,
    input  wire       wipe_i,
    input  wire [6:0] wipe_cell_i,
    input  wire       scan_cgram_i,
    input  wire [5:0] scan_cgram_addr_i,
    input  wire [6:0] scan_cell_i,
    output wire [7:0] data_o
);

  localparam [7:0] DDRAM_CELLS = 8'd80, CGRAM_BASE = 8'h80;
  localparam [7:0] SPACE = 8'h20;

  function [7:0] address(input cgram, input [5:0] cgram_addr, input [6:0] ddram_cell);
    address = cgram ? CGRAM_BASE | {2'b00, cgram_addr} : {1'b0, ddram_cell};
  endfunction

  wire [7:0] host_addr  = address(host_cgram_i, host_cgram_addr_i, host_cell_i);
  wire [7:0] scan_addr  = address(scan_cgram_i, scan_cgram_addr_i, scan_cell_i);
  wire [7:0] write_addr = wipe_i ? {1'b0, wipe_cell_i} : host_addr;

  // The cells that do not exist are never written, so they read as 0.
  wire exists = write_addr < DDRAM_CELLS || write_addr >= CGRAM_BASE;

  lcd_ram #(
      .ADDR_BITS(8),
      .DATA_BITS(8)
  ) u_ram (
      .clk         (clk),
      .write_i     ((store_i || wipe_i) && exists && !rst_i),
      .write_addr_i(write_addr),
      .write_data_i(wipe_i ? SPACE : store_data_i),
      .read_addr_i (tock_next_i ? host_addr : scan_addr),
      .read_data_o (data_o)
  );

endmodule

`default_nettype wire
