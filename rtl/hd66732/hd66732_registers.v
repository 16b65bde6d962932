// The index and R1-RC (Table 40), and what an access asks of Clear, AC and the RAMs.

`default_nettype none

module hd66732_registers (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       in_reset_i,
    // An access that BF lets through
    input  wire       access_i,
    input  wire       rs_i,
    input  wire       read_i,
    input  wire [7:0] data_i,
    // Requests, for one clock
    output wire       clear_o,
    output wire       home_o,
    output wire       load_upper_o,
    output wire       load_lower_o,
    output wire       ram_write_o,
    output wire       ram_read_o,
    // Neither sleep nor standby
    output wire       awake_o,
    // R1
    output reg        osc_on_o,
    // R2
    output reg  [2:0] nl_o,
    output reg        cen_o,
    output reg        cms_o,
    output reg        sgs_o,
    // R3
    output reg        bc_o,
    output reg        eor_o,
    output reg  [4:0] nw_o,
    // R4
    output reg  [2:0] bs_o,
    output reg  [4:0] ct_o,
    // R5
    output reg        amp_o,
    output reg  [1:0] bt_o,
    output reg        stb_o,
    // R6
    output reg  [2:0] pt_o,
    output reg        ksb_o,
    output reg        ire_o,
    output reg  [1:0] kf_o,
    // R7
    output reg        rev_o,
    output reg        spr_o,
    output reg        gr_o,
    output reg        rdm_o,
    output reg        id_o,
    // R8
    output reg        lc_o,
    output reg        bw_o,
    output reg        c_o,
    output reg        b_o,
    // R9
    output reg        dc_o,
    output reg        ds_o,
    output reg  [1:0] nc_o,
    // RA
    output reg  [1:0] sn_o,
    output reg  [3:0] sl_o,
    // RB and RC
    output reg  [3:0] rl_o,
    output reg  [7:0] line_attributes_o
);

  localparam [3:0] R0 = 4'h0, R1 = 4'h1, R2 = 4'h2, R3 = 4'h3, R4 = 4'h4, R5 = 4'h5, R6 = 4'h6,
                   R7 = 4'h7, R8 = 4'h8, R9 = 4'h9, RA = 4'hA, RB = 4'hB, RC = 4'hC, RD = 4'hD,
                   RE = 4'hE, RF = 4'hF;

  localparam R0_CLEAR = 0, R1_START = 0, R5_STB = 0, R8_CH = 4;
  localparam [2:0] NL_AFTER_RESET = 3'b100;

  reg [3:0] index_q;
  reg       slp_q;

  wire write       = access_i && rs_i && !read_i;
  wire awake_write = write && awake_o;

  assign awake_o      = !slp_q && !stb_o;
  assign clear_o      = awake_write && index_q == R0 && data_i[R0_CLEAR];
  assign home_o       = clear_o || awake_write && index_q == R8 && data_i[R8_CH];
  assign load_upper_o = awake_write && index_q == RD;
  assign load_lower_o = awake_write && index_q == RE;
  assign ram_write_o  = awake_write && index_q == RF;
  assign ram_read_o   = access_i && rs_i && read_i && awake_o;

  always @(posedge clk) begin
    if (rst_i) index_q <= R0;
    else if (access_i && !rs_i && !read_i) index_q <= data_i[3:0];
  end

  // The registers that sleep and standby leave partly open
  always @(posedge clk) begin
    if (rst_i || in_reset_i) begin
      osc_on_o                    <= 1'b1;
      {amp_o, bt_o, slp_q, stb_o} <= 5'd0;
      {pt_o, ksb_o, ire_o, kf_o}  <= 7'd0;
    end else if (write) begin
      case (index_q)
        R1: if (data_i[R1_START] && (awake_o || stb_o)) osc_on_o <= 1'b1;
        R5: begin
          {amp_o, stb_o} <= {data_i[7], data_i[R5_STB]};
          if (awake_o) bt_o <= data_i[5:4];
          if (!stb_o) slp_q <= data_i[1];
          if (!stb_o && data_i[R5_STB]) osc_on_o <= 1'b0;
        end
        R6: begin
          {pt_o, ire_o} <= {data_i[6:4], data_i[2]};
          if (awake_o) ksb_o <= data_i[3];
          if (!stb_o) kf_o <= data_i[1:0];
        end
        default: ;
      endcase
    end
  end

  always @(posedge clk) begin
    if (rst_i || in_reset_i) begin
      {nl_o, cen_o, cms_o, sgs_o}       <= {NL_AFTER_RESET, 3'd0};
      {bc_o, eor_o, nw_o}               <= 7'd0;
      {bs_o, ct_o}                      <= 8'd0;
      {rev_o, spr_o, gr_o, rdm_o, id_o} <= {4'd0, 1'b1};
      {lc_o, bw_o, c_o, b_o}            <= 4'd0;
      {dc_o, ds_o, nc_o}                <= 4'd0;
      {sn_o, sl_o}                      <= 6'd0;
      rl_o                              <= 4'd0;
      line_attributes_o                 <= 8'd0;
    end else if (awake_write) begin
      case (index_q)
        R0: if (data_i[R0_CLEAR]) id_o <= 1'b1;
        R2: {nl_o, cen_o, cms_o, sgs_o} <= {data_i[6:4], data_i[2:0]};
        R3: {bc_o, eor_o, nw_o} <= {data_i[7:6], data_i[4:0]};
        R4: {bs_o, ct_o} <= data_i;
        R7: {rev_o, spr_o, gr_o, rdm_o, id_o} <= data_i[4:0];
        R8: {lc_o, bw_o, c_o, b_o} <= data_i[3:0];
        R9: {dc_o, ds_o, nc_o} <= {data_i[5:4], data_i[1:0]};
        RA: {sn_o, sl_o} <= data_i[5:0];
        RB: rl_o <= data_i[3:0];
        RC: line_attributes_o <= data_i;
        default: ;
      endcase
    end
  end

endmodule

`default_nettype wire
