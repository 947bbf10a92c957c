`timescale 1ns / 1ps
`default_nettype none

// The share of the veil that each column of nodes subtracts, revised on every line for the next.
//
// Its trust falls where the light is less than the veil. Its room falls where a colour nears
// clipping, so that an amber light does not turn red; it takes two lines to see all three colours.
// A number in a name is the clocks since the beat was taken.
module ug_veil_trust #(
    parameter CELL_BITS = 7
) (
    input  wire               clk,
    input  wire               rst,
    input  wire [        7:0] strength,
    input  wire               ends_span,
    input  wire [CELL_BITS:0] span,
    input  wire               eol,
    input  wire               top_line,
    input  wire [        7:0] support_10,
    input  wire [        7:0] room_11,
    output reg  [        7:0] share_4
);
  localparam [8:0] SPREAD = 16;  // the most that trust exceeds its own or its neighbours'
  localparam [8:0] FALL = 32;  // the most that it falls in a line

  wire [CELL_BITS:0] span_2, span_11;
  wire top_line_3, ends_span_11, first_11, eol_11;
  wire [23:0] stored_3;
  wire [7:0] trust_10, room_above_11;
  reg [7:0] trust_4, room_above_4;
  reg [CELL_BITS:0] node_12, node_13, node_14;
  reg [23:0] revised_14;
  reg write_12, write_13, write_14;

  ug_delay #(
      .WIDTH (CELL_BITS + 1),
      .CLOCKS(2)
  ) to_read (
      .clk  (clk),
      .rst  (1'b0),
      .early(span),
      .late (span_2)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(3)
  ) to_start (
      .clk  (clk),
      .rst  (1'b0),
      .early(top_line),
      .late (top_line_3)
  );

  ug_delay #(
      .WIDTH (3),
      .CLOCKS(11)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({ends_span, span == 0, eol}),
      .late ({ends_span_11, first_11, eol_11})
  );

  ug_delay #(
      .WIDTH (CELL_BITS + 1),
      .CLOCKS(9)
  ) to_write (
      .clk  (clk),
      .rst  (1'b0),
      .early(span_2),
      .late (span_11)
  );

  ug_delay #(
      .WIDTH (8),
      .CLOCKS(7)
  ) old_room (
      .clk  (clk),
      .rst  (1'b0),
      .early(room_above_4),
      .late (room_above_11)
  );

  // The reset keeps this in flip-flops, which are faster than a shift register.
  ug_delay #(
      .WIDTH (8),
      .CLOCKS(6)
  ) old_trust (
      .clk  (clk),
      .rst  (rst),
      .early(trust_4),
      .late (trust_10)
  );

  ug_ram #(
      .WIDTH(24),
      .DEPTH(2 << CELL_BITS)
  ) nodes (
      .clk          (clk),
      .write        (write_14),
      .write_address(node_14),
      .write_data   (revised_14),
      .read         (1'b1),
      .read_address (span_2),
      .read_data    (stored_3)
  );

  function [7:0] lesser(input [8:0] one, input [7:0] other);
    lesser = one < {1'b0, other} ? one[7:0] : other;
  endfunction

  // A node answers to the spans on both its sides, so it is settled as the next span ends.
  reg [7:0] bound_11, trust_11, last_bound, last_trust, last_room, last_room_above;
  reg [7:0] earned_12, least_12, room_12, room_above_12, trust_13, room_13, rooms_13;
  reg [CELL_BITS:0] last_node;
  reg ended;
  wire [8:0] lowered = {1'b0, last_trust} - FALL;

  always @(posedge clk) begin
    {share_4, trust_4, room_above_4} <= top_line_3 ? {strength, strength, 8'hFF} : stored_3;
    {trust_11, bound_11}             <= {trust_10, lesser({1'b0, trust_10} + SPREAD, support_10)};

    if (ends_span_11) begin
      last_bound <= first_11 ? bound_11 : lesser({1'b0, last_trust} + SPREAD, bound_11);
      {last_node, last_trust} <= {span_11, trust_11};
      {last_room, last_room_above} <= {room_11, room_above_11};
    end
    ended <= ends_span_11 && eol_11;
    earned_12 <= ended ? last_bound : lesser({1'b0, bound_11}, last_bound);
    least_12 <= lowered[8] ? 8'd0 : lowered[7:0];
    {room_12, room_above_12} <= {
      ended ? last_room : lesser({1'b0, room_11}, last_room), last_room_above
    };

    trust_13 <= earned_12 > least_12 ? earned_12 : least_12;
    {room_13, rooms_13} <= {room_12, lesser({1'b0, room_12}, room_above_12)};
    revised_14 <= {lesser({1'b0, rooms_13}, trust_13), trust_13, room_13};

    {node_12, node_13, node_14} <= {last_node, node_12, node_13};
    {write_12, write_13, write_14} <= {ended || (ends_span_11 && !first_11), write_12, write_13};
  end
endmodule

`default_nettype wire
