// Decodes IR, and holds the bits of entry mode, display control and function set.

`default_nettype none

module hd44780_instructions (
    input  wire       clk,
    input  wire       rst_i,
    // The second tock of an instruction, of a data write, and of a data write or read
    input  wire [7:0] ir_i,
    input  wire       execute_i,
    input  wire       store_i,
    input  wire       advance_i,
    input  wire       cgram_selected_i,
    // What the instruction in IR is
    output wire       clear_o,
    output wire       home_o,  // Home or Clear
    output wire       sets_cgram_o,
    output wire       sets_ddram_o,
    output wire       reloads_o,
    // Steps of AC and of the shift, for one clock, and their direction
    output wire       ac_step_o,
    output wire       shift_step_o,
    output wire       up_o,
    // The mode bits
    output reg        d_o,
    output reg        c_o,
    output reg        b_o,
    output reg        n_o,
    output reg        f_o
);

  localparam IR_RL = 2;

  reg id_q, s_q;

  assign clear_o       = ir_i == 8'b00000001;
  assign home_o        = ir_i[7:1] == 7'b0000001 || clear_o;
  wire entry_mode      = ir_i[7:2] == 6'b000001;
  wire display_control = ir_i[7:3] == 5'b00001;
  wire cursor_shift    = ir_i[7:3] == 5'b00010;
  wire display_shift   = ir_i[7:3] == 5'b00011;
  wire function_set    = ir_i[7:5] == 3'b001;
  assign sets_cgram_o  = ir_i[7:6] == 2'b01;
  assign sets_ddram_o  = ir_i[7];

  assign reloads_o    = cursor_shift || sets_cgram_o || sets_ddram_o;
  assign ac_step_o    = advance_i || execute_i && cursor_shift;
  assign shift_step_o = store_i && s_q && !cgram_selected_i || execute_i && display_shift;
  assign up_o         = advance_i ? id_q : ir_i[IR_RL] != display_shift;

  always @(posedge clk) begin
    if (rst_i) begin
      {id_q, s_q}     <= 2'b10;
      {d_o, c_o, b_o} <= 3'b000;
      {n_o, f_o}      <= 2'b00;
    end else if (execute_i) begin
      if (clear_o) id_q <= 1'b1;
      if (entry_mode) {id_q, s_q} <= ir_i[1:0];
      if (display_control) {d_o, c_o, b_o} <= ir_i[2:0];
      if (function_set) {n_o, f_o} <= ir_i[3:2];
    end
  end

endmodule

`default_nettype wire
