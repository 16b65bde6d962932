// The scan: counts the clocks and slots of a row, the rows of a frame, and frames for blinking.
//
// Character rows are counted in groups of 13, which makes NL, CEN and CMS matters of two bits.

`default_nettype none

module hd66732_scan (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       tick_i,
    input  wire       in_reset_i,
    input  wire [2:0] nl_i,
    input  wire [1:0] nc_i,
    input  wire [1:0] sn_i,
    input  wire [3:0] sl_i,
    // What the next tick does
    output wire       row_ends_o,
    output wire [6:0] next_cell_o,
    // The row being fetched
    output reg        coms1_o,
    output reg        coms2_o,
    output reg  [1:0] group_o,
    output reg  [3:0] group_row_o,
    output reg  [1:0] line_o,
    output reg  [3:0] raster_o,
    output reg  [5:0] blink_o,
    // This clock of it
    output reg        slot_o,
    output reg  [4:0] offset_o
);

  localparam [3:0] LAST_RASTER = 4'd12;

  function [9:0] by_nc(input [1:0] nc, input [9:0] six, input [9:0] eight, input [9:0] ten);
    by_nc = nc[1] ? ten - 10'd1 : nc[0] ? eight - 10'd1 : six - 10'd1;
  endfunction

  // The number of a row's last clock, from the row lengths behind Table 44
  function [9:0] last_clock(input [2:0] nl, input [1:0] nc);
    case (nl)
      3'd0:    last_clock = by_nc(nc, 10'd324, 10'd432, 10'd540);
      3'd1:    last_clock = by_nc(nc, 10'd41, 10'd56, 10'd72);
      3'd2:    last_clock = by_nc(nc, 10'd22, 10'd30, 10'd38);
      3'd3:    last_clock = by_nc(nc, 10'd16, 10'd20, 10'd26);
      default: last_clock = by_nc(nc, 10'd12, 10'd16, 10'd20);
    endcase
  endfunction

  reg [9:0] clocks_left_q;

  wire character_row = !coms1_o && !coms2_o;
  wire group_ends    = group_row_o == LAST_RASTER;
  wire line_ends     = raster_o == LAST_RASTER;
  wire last_group    = &group_o || {1'b0, group_o} + 3'd1 >= nl_i;

  wire [4:0] first_offset = nc_i[1] ? 5'd19 : nc_i[0] ? 5'd15 : 5'd11;
  wire [4:0] offset_d     = row_ends_o ? first_offset : offset_o - 5'd1;
  wire [1:0] line_d       = !row_ends_o                ? line_o
                          : coms2_o                    ? sn_i
                          : character_row && line_ends ? line_o + 2'd1
                          :                              line_o;

  // Called on the right of a `<=`, this function is miscompiled by Verilator 5.020 to 5.042.
  wire [9:0] row_last_clock = last_clock(nl_i, nc_i);

  assign row_ends_o  = clocks_left_q == 10'd0;
  assign next_cell_o = {line_d, offset_d};

  always @(posedge clk) begin
    if (rst_i) begin
      clocks_left_q <= 10'd0;
      slot_o        <= 1'b0;
      offset_o      <= 5'd0;
      line_o        <= 2'd0;
    end else if (tick_i) begin
      clocks_left_q <= row_ends_o ? row_last_clock : clocks_left_q - 10'd1;
      slot_o        <= row_ends_o || slot_o && offset_o != 5'd0;
      offset_o      <= offset_d;
      line_o        <= line_d;
    end
  end

  always @(posedge clk) begin
    if (rst_i) begin
      {coms1_o, coms2_o}     <= 2'b01;
      {group_o, group_row_o} <= 6'd0;
      raster_o               <= 4'd0;
    end else if (tick_i && row_ends_o) begin
      coms1_o <= coms2_o;
      if (coms2_o) begin
        coms2_o                <= 1'b0;
        {group_o, group_row_o} <= 6'd0;
        raster_o               <= sl_i > LAST_RASTER ? LAST_RASTER : sl_i;
      end else if (coms1_o) begin
        coms2_o <= nl_i == 3'd0;
      end else begin
        coms2_o     <= group_ends && last_group;
        group_row_o <= group_ends ? 4'd0 : group_row_o + 4'd1;
        raster_o    <= line_ends ? 4'd0 : raster_o + 4'd1;
        if (group_ends) group_o <= group_o + 2'd1;
      end
    end
  end

  always @(posedge clk) begin
    if (rst_i || tick_i && in_reset_i) blink_o <= 6'd0;
    else if (tick_i && row_ends_o && coms2_o) blink_o <= blink_o + 6'd1;
  end

endmodule

`default_nettype wire
