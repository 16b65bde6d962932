// The scan counters: ticks in a slot, slots in a row, rows in a frame and frames in a blink.

`default_nettype none

module hd66730_scan (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       tick_i,
    input  wire       in_reset_i,
    input  wire [1:0] dt_i,
    input  wire [1:0] nc_i,
    input  wire [1:0] nl_i,
    input  wire [1:0] sn_i,
    input  wire [3:0] sl_i,
    // The slot being fetched
    output reg  [2:0] next_tick_o,
    output wire       slot_ends_o,  // this step is tick 5
    output reg        first_slot_o,
    output reg  [6:0] offset_o,
    output wire [6:0] cell_o,
    // Its row
    output reg        icon_row_o,
    output reg  [1:0] line_o,
    output reg  [3:0] raster_o,
    output wire       alternate_o,
    // The row before it
    output reg  [5:0] previous_row_o,
    output reg        previous_icon_row_o
);

  localparam [2:0] FIRST_TICK = 3'd0, LAST_TICK = 3'd5;
  localparam [3:0] LAST_RASTER = 4'd12;
  localparam [5:0] LINE_ROWS = 6'd13;
  localparam [1:0] NL_ONE = 2'b00, NL_TWO = 2'b01;
  localparam [1:0] NC_SHORT = 2'b00, NC_MEDIUM = 2'b01;

  reg [5:0] row_q;
  reg [5:0] blink_q;
  reg [1:0] quarter_q;  // where the row's line starts, in units of 20 cells

  wire slot_starts = tick_i && next_tick_o == FIRST_TICK;
  wire row_starts  = slot_starts && offset_o == 7'd0;

  assign slot_ends_o = tick_i && next_tick_o == LAST_TICK;
  assign cell_o      = offset_o + {1'b0, quarter_q, quarter_q, 2'b00};
  assign alternate_o = blink_q[5];

  wire       line_ends      = raster_o >= LAST_RASTER;
  wire [1:0] unwrapped_line = icon_row_o ? sn_i : line_o + {1'b0, line_ends};

  reg [1:0] line_d, quarter_d;
  reg [6:0] offset_d;

  always @* begin
    case (nl_i)
      NL_ONE: begin
        line_d    = 2'd0;
        quarter_d = 2'd0;
        offset_d  = nc_i == NC_SHORT ? 7'd11 : nc_i == NC_MEDIUM ? 7'd39 : 7'd79;
      end
      NL_TWO: begin
        line_d    = {1'b0, unwrapped_line[0]};
        quarter_d = {unwrapped_line[0], 1'b0};
        offset_d  = nc_i == NC_SHORT ? 7'd11 : nc_i == NC_MEDIUM ? 7'd19 : 7'd39;
      end
      default: begin
        line_d    = unwrapped_line;
        quarter_d = unwrapped_line;
        offset_d  = nc_i == NC_SHORT ? 7'd11 : 7'd19;
      end
    endcase
  end

  reg icon_row_d;

  always @* begin
    case (row_q)
      6'd1 * LINE_ROWS - 6'd1: icon_row_d = dt_i == 2'd0;
      6'd2 * LINE_ROWS - 6'd1: icon_row_d = dt_i <= 2'd1;
      6'd3 * LINE_ROWS - 6'd1: icon_row_d = dt_i <= 2'd2;
      6'd4 * LINE_ROWS - 6'd1: icon_row_d = 1'b1;
      default:                 icon_row_d = 1'b0;
    endcase
  end

  always @(posedge clk) begin
    if (rst_i) begin
      next_tick_o  <= FIRST_TICK;
      first_slot_o <= 1'b0;
      offset_o     <= 7'd0;
    end else if (tick_i) begin
      next_tick_o <= slot_ends_o ? FIRST_TICK : next_tick_o + 3'd1;
      if (slot_starts) begin
        first_slot_o <= row_starts;
        offset_o     <= row_starts ? offset_d : offset_o - 7'd1;
      end
    end
  end

  always @(posedge clk) begin
    if (rst_i) begin
      row_q               <= 6'd4 * LINE_ROWS;
      icon_row_o          <= 1'b1;
      line_o              <= 2'd0;
      raster_o            <= 4'd0;
      quarter_q           <= 2'd0;
      previous_row_o      <= 6'd0;
      previous_icon_row_o <= 1'b0;
    end else if (row_starts) begin
      row_q               <= icon_row_o ? 6'd0 : row_q + 6'd1;
      icon_row_o          <= icon_row_d;
      line_o              <= line_d;
      raster_o            <= icon_row_o ? sl_i : line_ends ? 4'd0 : raster_o + 4'd1;
      quarter_q           <= quarter_d;
      previous_row_o      <= row_q;
      previous_icon_row_o <= icon_row_o;
    end
  end

  always @(posedge clk) begin
    if (rst_i || tick_i && in_reset_i) blink_q <= 6'd0;
    else if (row_starts && icon_row_o) blink_q <= blink_q + 6'd1;
  end

endmodule

`default_nettype wire
