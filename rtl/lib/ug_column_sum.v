`timescale 1ns / 1ps
`default_nettype none

// Sums the rows of a line buffer's column, edge rows repeated, with two adders for any height:
// a running sum for each column gains the bottom row and loses the top one. Latency 2.
//
// Beside each sum lies a spare sample: the frame's first row while the column still reaches above
// the frame, and its latest row after that. So a frame must be as tall as the column, and a line
// at least four beats long.
module ug_column_sum #(
    parameter BITS      = 8,
    parameter LANES     = 1,
    parameter REACH     = 1,
    parameter MAX_BEATS = 480,
    parameter SUM_BITS  = BITS + $clog2(2 * REACH + 1)  // leave as it is
) (
    input  wire                         clk,
    input  wire                         rst,
    // From ug_line_buffer
    input  wire [$clog2(MAX_BEATS)-1:0] x,
    input  wire                         s_valid,
    input  wire [       LANES*BITS-1:0] s_top,
    input  wire [       LANES*BITS-1:0] s_bottom,
    input  wire [            2*REACH:0] s_inside,
    input  wire                         s_eol,
    input  wire                         s_eof,
    // Only for columns whose centre is in the frame
    output wire                         m_valid,
    output wire [   LANES*SUM_BITS-1:0] m_sums,
    output wire                         m_eol,
    output wire                         m_eof
);
  localparam X_BITS = $clog2(MAX_BEATS);
  localparam KEPT = BITS + SUM_BITS;
  localparam [SUM_BITS-BITS-1:0] PAD = 0;

  wire first_row = !s_inside[2*REACH-1] && s_inside[2*REACH];
  wire unused_rows = &s_inside;
  reg top_inside_1;
  wire write, centre_inside;
  reg [X_BITS-1:0] write_x;
  wire [LANES*KEPT-1:0] kept, to_keep;

  ug_delay #(
      .WIDTH (4),
      .CLOCKS(2)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({s_valid, s_inside[REACH], s_eol, s_eof}),
      .late ({write, centre_inside, m_eol, m_eof})
  );

  assign m_valid = write && centre_inside;

  always @(posedge clk) begin
    top_inside_1 <= s_inside[0];
    if (rst || (write && m_eol)) write_x <= 0;
    else if (write) write_x <= write_x + 1'b1;
  end

  ug_ram #(
      .WIDTH(LANES * KEPT),
      .DEPTH(MAX_BEATS)
  ) ram (
      .clk          (clk),
      .write        (write),
      .write_address(write_x),
      .write_data   (to_keep),
      .read         (1'b1),
      .read_address (x),
      .read_data    (kept)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [BITS-1:0] top = s_top[lane*BITS+:BITS];
      wire [BITS-1:0] bottom = s_bottom[lane*BITS+:BITS];
      wire [BITS-1:0] spare = kept[lane*KEPT+SUM_BITS+:BITS];
      reg [BITS-1:0] entering_1, leaving_1, leaving_2, spare_2;
      reg [SUM_BITS-1:0] rest_1, sum_2;

      always @(posedge clk) begin
        entering_1 <= s_inside[2*REACH] ? bottom : spare;
        leaving_1  <= s_inside[0] ? top : first_row ? bottom : spare;
        rest_1     <= first_row ? {SUM_BITS{1'b0}} : kept[lane*KEPT+:SUM_BITS];

        sum_2      <= rest_1 + {PAD, entering_1};
        leaving_2  <= leaving_1;
        spare_2    <= top_inside_1 ? entering_1 : leaving_1;
      end

      // Until the centre arrives the first row is added instead, which builds up its repeats.
      wire [SUM_BITS-1:0] change = {PAD, leaving_2} ^ {SUM_BITS{centre_inside}};
      wire [SUM_BITS-1:0] rest = sum_2 + change + {{SUM_BITS - 1{1'b0}}, centre_inside};

      assign m_sums[lane*SUM_BITS+:SUM_BITS] = sum_2;
      assign to_keep[lane*KEPT+:KEPT]        = {spare_2, rest};
    end
  endgenerate
endmodule

`default_nettype wire
