`timescale 1ns / 1ps
`default_nettype none

// Counts LANES samples a clock. After `finish` it gives the count of each bin in turn, one a
// clock, then clears itself, as it does after a reset.
module ug_histogram #(
    parameter BIN_BITS   = 8,
    parameter LANES      = 1,  // a power of two
    parameter COUNT_BITS = 20  // for all lanes together
) (
    input  wire                      clk,
    input  wire                      rst,
    input  wire                      s_valid,   // only while `counting`
    input  wire [LANES*BIN_BITS-1:0] s_bins,
    input  wire                      finish,    // with the last sample, or later
    output wire                      counting,
    output wire                      m_valid,
    output reg  [    COUNT_BITS-1:0] m_count,
    output wire                      m_last
);
  localparam LANE_BITS = COUNT_BITS - $clog2(LANES);

  reg reading, clearing;
  reg [BIN_BITS-1:0] sweep;
  wire swept = &sweep;
  wire settled;

  // Samples and sweeps share three stages: address, RAM output, write.
  reg valid_0, valid_1, valid_2;
  reg clear_0, clear_1;
  reg write_2;

  assign counting = !reading && !clearing && !clear_1;

  ug_delay #(
      .CLOCKS(2)
  ) last_write (
      .clk  (clk),
      .rst  (rst),
      .early(finish),
      .late (settled)
  );

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(4)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({reading, reading && swept}),
      .late ({m_valid, m_last})
  );

  always @(posedge clk) begin
    if (reading || clearing) sweep <= sweep + 1'b1;
    if (settled) reading <= 1'b1;
    if (swept) {reading, clearing} <= {1'b0, reading};
    {valid_2, valid_1, valid_0} <= {valid_1, valid_0, s_valid};
    {clear_1, clear_0}          <= {clear_0, clearing};
    write_2                     <= valid_1 || clear_1;
    if (rst) begin
      sweep               <= 0;
      {reading, clearing} <= 2'b01;
    end
  end

  wire [LANES*LANE_BITS-1:0] counts;

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [LANE_BITS-1:0] tallies[0:(1<<BIN_BITS)-1];
      reg [BIN_BITS-1:0] bin_0, bin_1, bin_2;
      reg [LANE_BITS-1:0] count_1, count_2;
      reg [1:0] repeats_1, increase_2;

      always @(posedge clk) begin
        bin_0          <= reading || clearing ? sweep : s_bins[lane*BIN_BITS+:BIN_BITS];
        {bin_2, bin_1} <= {bin_1, bin_0};

        // The count that is read lacks the two samples before it, so they are added again.
        count_1        <= tallies[bin_0];
        repeats_1      <= {valid_2 && bin_2 == bin_0, valid_1 && bin_1 == bin_0};

        count_2        <= clear_1 ? {LANE_BITS{1'b0}} : count_1;
        increase_2     <= clear_1 ? 2'd0 : {|repeats_1, ~^repeats_1};

        if (write_2) tallies[bin_2] <= count_2 + {{LANE_BITS - 2{1'b0}}, increase_2};
      end

      assign counts[lane*LANE_BITS+:LANE_BITS] = count_2;
    end
  endgenerate

  reg [COUNT_BITS-1:0] total, term;
  integer each;

  always @* begin
    total = 0;
    for (each = 0; each < LANES; each = each + 1) begin
      term                = 0;
      term[LANE_BITS-1:0] = counts[each*LANE_BITS+:LANE_BITS];
      total               = total + term;
    end
  end

  always @(posedge clk) m_count <= total;
endmodule

`default_nettype wire
