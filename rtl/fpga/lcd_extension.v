// Stands in for a chip's extension drivers, so that their outputs can be sent with the chip's own.
//
// It shifts as shift_i falls and latches as latch_i falls. It is dark while it is disabled.

`default_nettype none

module lcd_extension #(
    parameter OUTPUTS = 40
) (
    input  wire               clk,
    input  wire               rst_i,
    input  wire               enable_i,
    input  wire               shift_i,
    input  wire               latch_i,
    input  wire               data_i,
    output wire [OUTPUTS-1:0] outputs_o
);

  reg enable_q, shift_q, latch_q, data_q;
  wire unused_last;

  always @(posedge clk)
    {enable_q, shift_q, latch_q, data_q} <= {enable_i, shift_i, latch_i, data_i};

  lcd_seg_driver #(
      .SEGMENTS(OUTPUTS)
  ) u_driver (
      .clk    (clk),
      .rst_i  (rst_i),
      .shift_i(shift_q && !shift_i),
      .dot_i  (data_q),
      .latch_i(latch_q && !latch_i),
      .clear_i(!(enable_q && enable_i)),
      .seg_o  (outputs_o),
      .dot_o  (unused_last)
  );

endmodule

`default_nettype wire
