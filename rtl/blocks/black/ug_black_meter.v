`timescale 1ns / 1ps
`default_nettype none

// Sums the covered samples of each site. Latency 2.
// It stops after the line that brings a count to 32,768, so that no sum can overflow.
module ug_black_meter #(
    parameter BITS = 10,
    parameter PPC  = 4
) (
    input  wire                   clk,
    input  wire                   clear,
    input  wire [        PPC-1:0] covered,
    input  wire [   PPC*BITS-1:0] samples,
    input  wire [            1:0] site,     // of the first sample
    input  wire                   eol,
    output wire [4*(BITS+16)-1:0] sums,     // R in the low bits, then Gr, Gb and B
    output wire [           31:0] counts    // pairs in red lines, then in blue ones
);
  localparam PART = BITS + 2;

  reg [2*PART-1:0] parts, parts_1;  // of the even and the odd lanes
  reg [3:0] taken, taken_1;
  reg [1:0] site_1;
  reg eol_1, enough;
  wire [1:0] filled;
  integer lane;

  always @* begin
    {parts, taken} = 0;
    for (lane = 0; lane < PPC; lane = lane + 1) begin
      parts[lane%2*PART+:PART] = parts[lane%2*PART+:PART] +
          (covered[lane] ? {2'b00, samples[lane*BITS+:BITS]} : {PART{1'b0}});
      taken = taken + {3'b000, covered[lane]};
    end
  end

  always @(posedge clk) begin
    {parts_1, taken_1, site_1, eol_1} <= {parts, taken, site, eol};
    if (eol_1 && filled[site_1[1]]) enough <= 1'b1;
    if (clear) {parts_1, taken_1, enough} <= 0;
  end

  genvar each;
  generate
    for (each = 0; each < 4; each = each + 1) begin : g_sum
      wire [PART-1:0] part = site_1[0] == each[0] ? parts_1[0+:PART] : parts_1[PART+:PART];
      reg [BITS+15:0] sum;

      always @(posedge clk) begin
        if (site_1[1] == each[1] && !enough) sum <= sum + {14'd0, part};
        if (clear) sum <= 0;
      end

      assign sums[each*(BITS+16)+:BITS+16] = sum;
    end

    for (each = 0; each < 2; each = each + 1) begin : g_count
      reg [16:0] count;
      wire [16:0] next_count = count + {13'd0, taken_1};

      always @(posedge clk) begin
        if (site_1[1] == each[0] && !enough) count <= next_count;
        if (clear) count <= 0;
      end

      assign filled[each]        = next_count[16];
      assign counts[each*16+:16] = count[16:1];
    end
  endgenerate
endmodule

`default_nettype wire
