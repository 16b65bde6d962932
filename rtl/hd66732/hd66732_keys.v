// The key scan: strobes the 4 x 8 matrix, keeps SCAN0-SCAN3 and raises the interrupt.

`default_nettype none

module hd66732_keys (
    input  wire       clk,
    input  wire       rst_i,
    // The synchronised pins
    input  wire       in_reset_i,
    input  wire       osc1_rise_i,
    input  wire       serial_i,
    input  wire       rs_i,
    input  wire [7:0] kin_ni,
    // Registers
    input  wire       stopped_i,
    input  wire       ire_i,
    input  wire [1:0] kf_i,
    // The host's read port
    input  wire [1:0] scan_index_i,
    output wire [7:0] scan_o,
    // Pins
    output reg  [3:0] kst_o,
    output reg        irq_no
);

  localparam STROBES = 4;

  reg [ 6:0] count_q;
  reg [ 1:0] strobe_q;
  reg [31:0] scan_q;

  wire [6:0] last_count = ~(7'h70 << kf_i);  // 16 x 2^KF - 1

  wire runs        = serial_i && !stopped_i;
  wire strobe_ends = count_q >= last_count;

  always @(posedge clk) begin
    if (rst_i || !runs) begin
      count_q  <= 7'd0;
      strobe_q <= 2'd0;
    end else if (osc1_rise_i) begin
      count_q <= strobe_ends ? 7'd0 : count_q + 7'd1;
      if (strobe_ends) strobe_q <= strobe_q + 2'd1;
    end
  end

  integer s;

  always @(posedge clk) begin
    if (rst_i || in_reset_i) scan_q <= 32'd0;
    else if (runs && osc1_rise_i && strobe_ends)
      for (s = 0; s < STROBES; s = s + 1) if (strobe_q == s[1:0]) scan_q[8*s+:8] <= ~kin_ni;
  end

  assign scan_o = scan_q[8*scan_index_i+:8];

  // The outputs go by a step's pins and by the registers after it, which come a clock later.
  reg serial_q, rs_q, pressed_q;

  always @(posedge clk) begin
    serial_q  <= serial_i;
    rs_q      <= rs_i;
    pressed_q <= !(&kin_ni);
    kst_o     <= !serial_q ? 4'b1111 : stopped_i ? {{3{!rs_q}}, 1'b0} : ~(4'b0001 << strobe_q);
    irq_no    <= !(serial_q && ire_i && (stopped_i ? pressed_q : |scan_q));
  end

endmodule

`default_nettype wire
