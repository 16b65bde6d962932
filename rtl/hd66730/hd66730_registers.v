// The control registers R0-R7, as the fields that the datasheet names.

`default_nettype none

module hd66730_registers #(
    parameter FOUR_LINES = 1  // 0: any DT or NL but 00 is taken as 01
) (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       in_reset_i,
    input  wire       write_i,
    input  wire [2:0] index_i,
    input  wire [6:0] data_i,
    input  wire       home_i,
    // R0: entry mode
    output reg        id_o,
    output reg  [1:0] rm_o,
    // R1: function set
    output reg        bst_o,
    output reg        ext2_o,
    output reg        ext1_o,
    output reg  [1:0] dt_o,
    // R2: cursor control
    output reg        c_o,
    output reg  [1:0] cm_o,
    // R3: display control 1
    output reg        st_o,
    output reg        dc_o,
    output reg        ds_o,
    // R4: display control 2
    output reg  [1:0] nc_o,
    output reg  [1:0] nl_o,
    // R5: scroll control 1
    output reg  [1:0] sn_o,
    output reg  [3:0] sl_o,
    // R6: scroll control 2
    output reg  [1:0] ps_o,
    output reg  [3:0] se_o,
    // R7: scroll control 3
    output reg  [5:0] sq_o
);

  localparam [2:0] R0 = 3'd0, R1 = 3'd1, R2 = 3'd2, R3 = 3'd3;
  localparam [2:0] R4 = 3'd4, R5 = 3'd5, R6 = 3'd6, R7 = 3'd7;

  localparam [1:0] RM_DDRAM = 2'b00;
  localparam [1:0] DT_1_53 = 2'b11;

  function [1:0] supported(input [1:0] dt_or_nl);
    supported = FOUR_LINES ? dt_or_nl : {1'b0, |dt_or_nl};
  endfunction

  always @(posedge clk) begin
    if (rst_i || in_reset_i) begin
      {id_o, rm_o}                  <= {1'b1, RM_DDRAM};
      {bst_o, ext2_o, ext1_o, dt_o} <= {3'b011, supported(DT_1_53)};
      {c_o, cm_o}                   <= 3'd0;
      {st_o, dc_o, ds_o}            <= 3'd0;
      {nc_o, nl_o}                  <= 4'd0;
      {sn_o, sl_o}                  <= 6'd0;
      {ps_o, se_o}                  <= 6'd0;
      sq_o                          <= 6'd0;
    end else if (write_i) begin
      case (index_i)
        R0: {id_o, rm_o} <= data_i[2:0];
        R1: {bst_o, ext2_o, ext1_o, dt_o} <= {data_i[6:4], supported(data_i[3:2])};
        R2: {c_o, cm_o} <= data_i[2:0];
        R3: {st_o, dc_o, ds_o} <= data_i[2:0];
        R4: {nc_o, nl_o} <= {data_i[5:4], supported(data_i[1:0])};
        R5: {sn_o, sl_o} <= {data_i[6:5], data_i[3:0]};
        R6: {ps_o, se_o} <= data_i[5:0];
        R7: sq_o <= data_i[5:0];
      endcase
      if (home_i) rm_o <= RM_DDRAM;
    end
  end

endmodule

`default_nettype wire
