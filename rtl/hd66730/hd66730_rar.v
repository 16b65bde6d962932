// The RAM address register: how it steps over the gaps between blocks, and which cell it names.
//
// Nothing here is pipelined, because RESET can change RAR or NL in the clock before they are used.

`default_nettype none

module hd66730_rar #(
    parameter [7:0] SEGRAM_BYTES = 8'd16
) (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       zero_i,
    input  wire       load_i,
    input  wire [7:0] data_i,
    input  wire       step_i,
    input  wire       wiping_i,  // go upward through DDRAM, whatever RM and I/D are
    input  wire       id_i,
    input  wire [1:0] rm_i,
    input  wire [1:0] nl_i,
    // RAR as an address in the RAM that RM picks
    output wire       cgram_o,
    output wire       segram_o,
    output wire [7:0] cell_o,
    output wire       exists_o,
    // RAR as a DDRAM address
    output wire [6:0] ddram_cell_o,
    output wire       ddram_exists_o,
    output wire       ddram_last_o
);

  localparam [1:0] RM_CGRAM = 2'b10, RM_SEGRAM = 2'b11;
  localparam [1:0] NL_ONE = 2'b00, NL_TWO = 2'b01;
  localparam [6:0] DDRAM_LAST_CELL = 7'd79;

  // A block is {the mask of its offsets, its last offset that exists}.
  localparam [15:0] ONE_LINE_BLOCK = {8'd127, 8'd79};
  localparam [15:0] TWO_LINE_BLOCK = {8'd63, 8'd39};
  localparam [15:0] FOUR_LINE_BLOCK = {8'd31, 8'd19};
  localparam [15:0] CGRAM_BLOCK = {8'd31, 8'd25};
  localparam [15:0] SEGRAM_BLOCK = {2{SEGRAM_BYTES - 8'd1}};

  reg [7:0] rar_q;

  reg [7:0] ddram_mask, ddram_last;
  reg [1:0] quarter;  // where the line starts, in units of 20 cells

  always @* begin
    case (nl_i)
      NL_ONE:  {ddram_mask, ddram_last, quarter} = {ONE_LINE_BLOCK, 2'd0};
      NL_TWO:  {ddram_mask, ddram_last, quarter} = {TWO_LINE_BLOCK, rar_q[6], 1'b0};
      default: {ddram_mask, ddram_last, quarter} = {FOUR_LINE_BLOCK, rar_q[6:5]};
    endcase
  end

  wire [7:0] ddram_offset = rar_q & ddram_mask;

  assign ddram_cell_o   = ddram_offset[6:0] + {1'b0, quarter, quarter, 2'b00};
  assign ddram_exists_o = ddram_offset <= ddram_last;
  assign ddram_last_o   = ddram_cell_o == DDRAM_LAST_CELL;

  assign cgram_o  = rm_i == RM_CGRAM && !wiping_i;
  assign segram_o = rm_i == RM_SEGRAM && !wiping_i;

  wire [7:0] mask, last;
  assign {mask, last} = cgram_o ? CGRAM_BLOCK : segram_o ? SEGRAM_BLOCK : {ddram_mask, ddram_last};

  wire [7:0] offset = rar_q & mask;

  assign cell_o   = cgram_o ? rar_q : segram_o ? offset : {1'b0, ddram_cell_o};
  assign exists_o = offset <= last;

  wire up           = id_i || wiping_i;
  wire leaves_block = offset == (up ? last : 8'd0);

  wire [7:0] from    = up && leaves_block ? rar_q | mask : rar_q;
  wire [7:0] moved   = from + (up ? 8'd1 : -8'd1);
  wire [7:0] stepped = !up && leaves_block ? moved & (~mask | last) : moved;

  always @(posedge clk) begin
    if (rst_i || zero_i) rar_q <= 8'h00;
    else if (load_i) rar_q <= data_i;
    else if (step_i) rar_q <= stepped;
  end

endmodule

`default_nettype wire
