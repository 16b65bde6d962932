// The address counter AC, the choice of RAM, and the display shift.

`default_nettype none

module hd44780_address (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       home_i,
    input  wire       set_cgram_i,
    input  wire       set_ddram_i,
    input  wire [6:0] address_i,
    input  wire       ac_step_i,
    input  wire       shift_step_i,
    input  wire       up_i,
    input  wire       n_i,
    output reg        cgram_selected_o,
    output reg  [6:0] ac_o,
    output wire [6:0] cell_o,  // AC as a DDRAM address, whichever RAM is selected
    output reg  [6:0] shift_o
);

  localparam [6:0] FIRST = 7'h00, ONE_LINE_LAST = 7'h4F;
  localparam [6:0] LINE1_LAST = 7'h27, LINE2_FIRST = 7'h40, LINE2_LAST = 7'h67;
  localparam [6:0] LINE_CELLS = 7'd40, LAST_SHIFT = 7'd79;
  localparam A6 = 6;

  wire [6:0] step    = up_i ? 7'd1 : -7'd1;
  wire [6:0] stepped = ac_o + step;
  wire [6:0] last    = n_i ? LINE2_LAST : ONE_LINE_LAST;

  wire [6:0] ddram_next = up_i && ac_o == last                ? FIRST
                        : !up_i && ac_o == FIRST              ? last
                        : up_i && n_i && ac_o == LINE1_LAST   ? LINE2_FIRST
                        : !up_i && n_i && ac_o == LINE2_FIRST ? LINE1_LAST
                        :                                       stepped;

  always @(posedge clk) begin
    if (rst_i || home_i) {cgram_selected_o, ac_o} <= {1'b0, FIRST};
    else if (set_cgram_i) {cgram_selected_o, ac_o} <= {2'b10, address_i[5:0]};
    else if (set_ddram_i) {cgram_selected_o, ac_o} <= {1'b0, address_i};
    else if (ac_step_i) ac_o <= cgram_selected_o ? {1'b0, stepped[5:0]} : ddram_next;
  end

  assign cell_o = n_i && ac_o[A6] ? {1'b0, ac_o[5:0]} + LINE_CELLS : ac_o;

  wire [6:0] shift_next = up_i && shift_o == LAST_SHIFT ? 7'd0
                        : !up_i && shift_o == 7'd0      ? LAST_SHIFT
                        :                                 shift_o + step;

  always @(posedge clk) begin
    if (rst_i || home_i) shift_o <= 7'd0;
    else if (shift_step_i) shift_o <= shift_next;
  end

endmodule

`default_nettype wire
