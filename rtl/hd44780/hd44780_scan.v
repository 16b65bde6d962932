// Counts ticks, slots and rows, and times the blink.

`default_nettype none

module hd44780_scan (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       tick_i,
    input  wire       n_i,
    input  wire       f_i,
    // The slot
    output reg  [2:0] next_tick_o,
    output wire       slot_begins_o,  // with the next tick
    output reg        first_slot_o,
    output wire       half_row_o,     // for one clock: the tick half a row after a row is shown
    output reg  [6:0] position_o,
    // The row
    output reg        two_lines_o,    // 1/16 duty
    output reg        tall_o,         // 1/11 duty
    output wire       line_o,
    output wire [3:0] raster_o,
    output reg  [3:0] previous_row_o,
    output wire       blink_o
);

  localparam [2:0] LAST_TICK = 3'd4;
  localparam [6:0] ONE_LINE_SLOTS = 7'd80, TWO_LINE_SLOTS = 7'd40;
  localparam [3:0] LAST_OF_8 = 4'd7, LAST_OF_11 = 4'd10, LAST_OF_16 = 4'd15;

  reg [3:0] row_q;

  assign slot_begins_o = next_tick_o == 3'd0;
  assign line_o        = two_lines_o && row_q[3];
  assign raster_o      = two_lines_o ? {1'b0, row_q[2:0]} : row_q;

  wire new_slot = tick_i && slot_begins_o;
  wire new_row  = new_slot && position_o == 7'd0;

  assign half_row_o = new_slot
      && position_o == (two_lines_o ? TWO_LINE_SLOTS / 7'd2 - 7'd1 : ONE_LINE_SLOTS / 7'd2 - 7'd1);

  always @(posedge clk) begin
    if (rst_i) next_tick_o <= 3'd0;
    else if (tick_i) next_tick_o <= next_tick_o == LAST_TICK ? 3'd0 : next_tick_o + 3'd1;
  end

  always @(posedge clk) begin
    if (rst_i) begin
      first_slot_o <= 1'b0;
      position_o   <= 7'd0;
    end else if (new_slot) begin
      first_slot_o <= new_row;
      if (new_row) position_o <= n_i ? TWO_LINE_SLOTS - 7'd1 : ONE_LINE_SLOTS - 7'd1;
      else position_o <= position_o - 7'd1;
    end
  end

  wire [3:0] last_row = n_i ? LAST_OF_16 : f_i ? LAST_OF_11 : LAST_OF_8;

  always @(posedge clk) begin
    if (rst_i) begin
      row_q                 <= LAST_OF_8;
      previous_row_o        <= 4'd0;
      {two_lines_o, tall_o} <= 2'b00;
    end else if (new_row) begin
      row_q                 <= row_q < last_row ? row_q + 4'd1 : 4'd0;
      previous_row_o        <= row_q;
      {two_lines_o, tall_o} <= {n_i, f_i && !n_i};
    end
  end

  // A row is one or two runs of 40 slots, and a blink phase is 512 runs. The first tick after
  // power-on begins run 0, before any dot is made.
  reg [9:0] run_q;

  always @(posedge clk) begin
    if (rst_i) run_q <= -10'd1;
    else if (new_row || new_slot && position_o == TWO_LINE_SLOTS) run_q <= run_q + 10'd1;
  end

  assign blink_o = run_q[9];

endmodule

`default_nettype wire
