// CGRAM and SEGRAM as the scan reads them: in six banks, which give a slot's columns at once.

`default_nettype none

module hd66732_bitmap (
    input  wire        clk,
    input  wire        write_i,
    input  wire [ 2:0] write_page_i,
    input  wire [ 6:0] write_column_i,
    input  wire [ 7:0] write_data_i,
    input  wire [ 2:0] read_page_i,
    input  wire [ 4:0] read_slot_i,
    output wire [47:0] columns_o  // the leftmost in the highest byte
);

  localparam BANKS = 6;

  // Long division by three, a bit at a time: small tables, where `/` would make subtractors.
  function [6:0] thirds(input [5:0] dividend);  // {quotient, remainder}
    integer i;
    reg [4:0] quotient;
    reg [1:0] rest;
    begin
      quotient = 5'd0;
      rest     = 2'd0;
      for (i = 5; i >= 0; i = i - 1) begin
        case ({rest, dividend[i]})
          3'd0:    {quotient, rest} = {quotient[3:0], 1'b0, 2'd0};
          3'd1:    {quotient, rest} = {quotient[3:0], 1'b0, 2'd1};
          3'd2:    {quotient, rest} = {quotient[3:0], 1'b0, 2'd2};
          3'd3:    {quotient, rest} = {quotient[3:0], 1'b1, 2'd0};
          3'd4:    {quotient, rest} = {quotient[3:0], 1'b1, 2'd1};
          default: {quotient, rest} = {quotient[3:0], 1'b1, 2'd2};
        endcase
      end
      thirds = {quotient, rest};
    end
  endfunction

  // A slot is three pairs of columns.
  wire [6:0] write_thirds = thirds(write_column_i[6:1]);
  wire [4:0] write_slot   = write_thirds[6:2];
  wire [2:0] write_bank   = {write_thirds[1:0], write_column_i[0]};

  genvar bank;
  generate
    for (bank = 0; bank < BANKS; bank = bank + 1) begin : g_bank
      lcd_ram #(
          .ADDR_BITS(8)
      ) u_ram (
          .clk         (clk),
          .write_i     (write_i && write_bank == bank),
          .write_addr_i({write_page_i, write_slot}),
          .write_data_i(write_data_i),
          .read_addr_i ({read_page_i, read_slot_i}),
          .read_data_o (columns_o[8*(BANKS-1-bank)+:8])
      );
    end
  endgenerate

endmodule

`default_nettype wire
