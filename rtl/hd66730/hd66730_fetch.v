// Fetches a slot: its character code from DDRAM, then its pattern from the font, CGRAM or SEGRAM.

`default_nettype none

module hd66730_fetch #(
    parameter [7:0] SEGRAM_BYTES = 8'd16
) (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        tick_i,
    // The scan
    input  wire [ 2:0] next_tick_i,
    input  wire        first_slot_i,
    input  wire [ 6:0] offset_i,
    input  wire [ 6:0] cell_i,
    input  wire        icon_row_i,
    input  wire [ 3:0] raster_i,
    // RAR as a DDRAM address
    input  wire [ 6:0] cursor_cell_i,
    input  wire        cursor_exists_i,
    // The byte that the next tick reads
    output wire        ram_cgram_o,
    output wire        ram_segram_o,
    output wire [ 7:0] ram_cell_o,
    input  wire [ 7:0] ram_data_i,
    // The font port
    output wire [18:0] font_addr_o,
    output reg         font_read_o,
    input  wire [ 5:0] font_data_i,
    // The character, valid at tick 5
    output wire [ 5:0] pattern_o,
    output wire [ 1:0] attribute_o,
    output reg         cursor_here_o
);

  localparam [2:0] CODE_TICK = 3'd1, LOWER_BYTE_TICK = 3'd2;
  localparam [3:0] FONT_RASTERS = 4'd12;
  localparam DDRAM_HALF_SIZE = 7;
  localparam C12 = 1'b0;

  reg        half_size_q, right_half_q;
  reg [11:0] code_q;
  reg [ 1:0] attribute_q;

  wire code_next       = next_tick_i == CODE_TICK;
  wire lower_byte_next = next_tick_i == LOWER_BYTE_TICK;
  wire pattern_next    = !code_next && !lower_byte_next;

  wire       has_lower_byte = right_half_q && offset_i != 7'd0;
  wire [6:0] lower_cell     = cell_i - 7'd1;

  assign ram_cgram_o  = pattern_next && !icon_row_i;
  assign ram_segram_o = pattern_next && icon_row_i;
  assign ram_cell_o   = code_next       ? {1'b0, cell_i}
                      : lower_byte_next ? {1'b0, lower_cell}
                      : icon_row_i      ? {1'b0, offset_i} & (SEGRAM_BYTES - 8'd1)
                      :                   {code_q[2:0], raster_i, right_half_q};

  wire cursor_named = cursor_cell_i == cell_i || has_lower_byte && cursor_cell_i == lower_cell;

  always @(posedge clk) begin
    if (rst_i) begin
      half_size_q   <= 1'b0;
      right_half_q  <= 1'b0;
      code_q        <= 12'h000;
      attribute_q   <= 2'b00;
      cursor_here_o <= 1'b0;
    end else if (tick_i && code_next) begin
      if (right_half_q && !first_slot_i) begin
        right_half_q <= 1'b0;
      end else begin
        half_size_q  <= ram_data_i[DDRAM_HALF_SIZE];
        right_half_q <= !ram_data_i[DDRAM_HALF_SIZE];
        if (ram_data_i[DDRAM_HALF_SIZE]) {attribute_q, code_q} <= {7'd0, ram_data_i[6:0]};
        else {attribute_q, code_q} <= {ram_data_i[6:5], ram_data_i[3:0], 8'h00};
      end
    end else if (tick_i && lower_byte_next) begin
      if (has_lower_byte) code_q[7:0] <= ram_data_i;
      if (half_size_q || right_half_q) cursor_here_o <= cursor_exists_i && cursor_named;
    end
  end

  always @(posedge clk) font_read_o <= !rst_i && tick_i && lower_byte_next && !icon_row_i;

  assign font_addr_o = {half_size_q, C12, right_half_q, code_q, raster_i};

  wire       is_cgram     = !half_size_q && code_q[11:3] == 9'd0;
  wire [5:0] font_pattern = raster_i >= FONT_RASTERS ? 6'd0
                          : right_half_q             ? {font_data_i[4:0], 1'b0}
                          :                            font_data_i;

  assign {attribute_o, pattern_o} = icon_row_i || is_cgram ? ram_data_i
                                                           : {attribute_q, font_pattern};

endmodule

`default_nettype wire
