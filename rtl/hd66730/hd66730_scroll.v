// Sends out the dots of each slot one by one, with horizontal scroll.
//
// A row is made from the right, so the dot for column x + s is the one made s ticks earlier. The
// last 64 dots are kept in a ring: a tock stores the newest, and the next tick takes the one due.

`default_nettype none

module hd66730_scroll (
    input  wire       clk,
    input  wire       rst_i,
    input  wire       tick_i,
    input  wire       tock_i,
    // The slot being fetched
    input  wire       slot_ends_i,
    input  wire       first_slot_i,
    input  wire [6:0] offset_i,
    input  wire       icon_row_i,
    input  wire [1:0] line_i,
    input  wire [5:0] dots_i,
    // R6 and R7
    input  wire [1:0] ps_i,
    input  wire [3:0] se_i,
    input  wire [5:0] sq_i,
    // The dot that the next tick shifts in
    output wire       dot_o
);

  localparam [5:0] MAX_SCROLL = 6'd48;

  reg [5:0] dots_q;
  reg [5:0] scroll_q;
  reg [5:0] head_q;  // dots of this row already sent, modulo the ring
  reg       ring_full_q;

  wire scrolls = !icon_row_i && se_i[line_i] && offset_i >= {4'd0, ps_i, 1'b0};

  always @(posedge clk) begin
    if (rst_i) begin
      dots_q   <= 6'd0;
      scroll_q <= 6'd0;
    end else if (slot_ends_i) begin
      dots_q   <= dots_i;
      scroll_q <= !scrolls ? 6'd0 : sq_i >= MAX_SCROLL ? MAX_SCROLL : sq_i;
    end else if (tick_i) begin
      dots_q <= dots_q >> 1;
    end
  end

  always @(posedge clk) begin
    if (rst_i || slot_ends_i && first_slot_i) begin
      head_q      <= 6'd0;
      ring_full_q <= 1'b0;
    end else if (tick_i) begin
      head_q <= head_q + 6'd1;
      if (&head_q) ring_full_q <= 1'b1;
    end
  end

  wire       tail_wraps, tail_dot;
  wire [5:0] tail;

  assign {tail_wraps, tail} = {1'b0, head_q} - {1'b0, scroll_q};

  lcd_ram #(
      .ADDR_BITS(6),
      .DATA_BITS(1)
  ) u_ring (
      .clk         (clk),
      .write_i     (tock_i && !rst_i),
      .write_addr_i(head_q),
      .write_data_i(dots_q[0]),
      .read_addr_i (tail),
      .read_data_o (tail_dot)
  );

  // The first tick after power-on follows no tock, so an unscrolled dot does not use the ring.
  assign dot_o = scroll_q == 6'd0 ? dots_q[0] : tail_dot && (ring_full_q || !tail_wraps);

endmodule

`default_nettype wire
