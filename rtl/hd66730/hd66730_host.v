// The host interface: turns the 8-bit bus or the serial line into accesses, and drives DB0-DB7.

`default_nettype none

module hd66730_host (
    input  wire       clk,
    input  wire       rst_i,
    // The synchronised pins, in this step and in the step before
    input  wire       im_i,
    input  wire       e_i,
    input  wire       e_rise_i,
    input  wire       e_fall_i,
    input  wire       rs_i,
    input  wire       rw_i,
    input  wire       rs_before_i,
    input  wire       rw_before_i,
    input  wire [7:0] db_before_i,
    // What a read returns
    input  wire [7:0] status_i,
    input  wire [7:0] rdr_i,
    // An access, for one clock
    output wire       access_o,
    output wire       access_rs_o,
    output wire       access_rw_o,
    output wire [7:0] access_data_o,
    // Pins
    output reg  [7:0] db_o,
    output reg  [7:0] db_oe_o
);

  wire       serial_access, serial_rs, serial_rw, serial_load, serial_shift, sod_oe;
  wire [7:0] serial_data;

  hd66730_serial u_serial (
      .clk        (clk),
      .rst_i      (rst_i),
      .selected_i (!im_i && !rs_i),
      .sclk_rise_i(e_rise_i),
      .sclk_fall_i(e_fall_i),
      .sid_i      (rw_before_i),
      .access_o   (serial_access),
      .rs_o       (serial_rs),
      .rw_o       (serial_rw),
      .data_o     (serial_data),
      .load_o     (serial_load),
      .shift_o    (serial_shift),
      .sod_oe_o   (sod_oe)
  );

  assign access_o      = im_i ? e_fall_i : serial_access;
  assign access_rs_o   = im_i ? rs_before_i : serial_rs;
  assign access_rw_o   = im_i ? rw_before_i : serial_rw;
  assign access_data_o = im_i ? db_before_i : serial_data;

  wire load    = im_i ? e_rise_i : serial_load;
  wire load_rs = im_i ? rs_i : serial_rs;

  reg [7:0] output_q;
  reg       bus_oe_q;

  always @(posedge clk) begin
    if (rst_i) begin
      output_q <= 8'h00;
      bus_oe_q <= 1'b0;
    end else begin
      if (load) output_q <= load_rs ? rdr_i : status_i;
      else if (serial_shift) output_q <= output_q >> 1;
      bus_oe_q <= im_i && e_i && rw_i;
    end
  end

  always @(posedge clk) begin
    db_o    <= output_q;
    db_oe_o <= {{7{bus_oe_q}}, bus_oe_q || sod_oe};
  end

endmodule

`default_nettype wire
