// Fetches a slot: its code from DDRAM, then its pattern from the font or CGRAM. Makes the five dots
// and hands them out during the next slot.

`default_nettype none

module hd44780_fetch (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        tick_i,
    // The scan
    input  wire [ 2:0] next_tick_i,
    input  wire [ 6:0] cell_i,
    input  wire [ 3:0] raster_i,
    input  wire        tall_i,
    input  wire        blink_i,
    // AC as a DDRAM address, and display control
    input  wire [ 6:0] cursor_cell_i,
    input  wire        d_i,
    input  wire        c_i,
    input  wire        b_i,
    // The byte that the next tick reads: of CGRAM, or else the slot's cell
    output wire        ram_cgram_o,
    output wire [ 5:0] ram_cgram_addr_o,
    input  wire [ 7:0] ram_data_i,
    // The font port
    output reg  [11:0] font_addr_o,
    output reg         font_read_o,
    input  wire [ 4:0] font_data_i,
    // The dot that the next tick shifts in
    output wire        dot_o
);

  localparam [2:0] CODE_TICK = 3'd1, DOTS_TICK = 3'd4;
  localparam [3:0] CURSOR_RASTER = 4'd7, TALL_CURSOR_RASTER = 4'd10;
  localparam [7:0] CGRAM_CODE_BITS = 8'h0F;
  localparam [4:0] DARK = 5'b00000, LIT = 5'b11111;

  wire code_next = next_tick_i == CODE_TICK;
  wire dots_next = next_tick_i == DOTS_TICK;

  reg cursor_here_q;

  always @(posedge clk) begin
    if (rst_i) begin
      font_addr_o   <= 12'h000;
      cursor_here_q <= 1'b0;
    end else if (tick_i && code_next) begin
      font_addr_o   <= {ram_data_i, raster_i};
      cursor_here_q <= cursor_cell_i == cell_i;
    end
  end

  always @(posedge clk) font_read_o <= !rst_i && tick_i && code_next;

  wire [7:0] code = font_addr_o[11:4];

  assign ram_cgram_o      = dots_next;
  assign ram_cgram_addr_o = tall_i ? {code[2:1], raster_i} : {code[2:0], raster_i[2:0]};

  wire       is_cgram  = (code & ~CGRAM_CODE_BITS) == 8'h00;
  wire [4:0] pattern   = is_cgram ? ram_data_i[4:0] : font_data_i;
  wire       underline = c_i && raster_i == (tall_i ? TALL_CURSOR_RASTER : CURSOR_RASTER);
  wire       all_lit   = cursor_here_q && (underline || b_i && blink_i);

  reg [4:0] dots_q;

  always @(posedge clk) begin
    if (rst_i) dots_q <= DARK;
    else if (tick_i && dots_next) dots_q <= !d_i ? DARK : all_lit ? LIT : pattern;
    else if (tick_i) dots_q <= dots_q >> 1;
  end

  assign dot_o = dots_q[0];

endmodule

`default_nettype wire
