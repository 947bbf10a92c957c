`timescale 1ns / 1ps

// Adds a register to each pixel, and blacks out a pixel below a saturated one.
// The input `fault` makes it break one rule or another.
module unruly (
    input  wire        aclk,
    input  wire        aresetn,
    input  wire [ 4:0] fault,
    input  wire [15:0] s_axis_tdata,
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,
    input  wire        s_axis_tuser,
    input  wire        s_axis_tlast,
    output reg  [15:0] m_axis_tdata,
    output wire        m_axis_tvalid,
    input  wire        m_axis_tready,
    output reg         m_axis_tuser,
    output reg         m_axis_tlast,
    output wire [ 1:0] m_axis_tkeep,
    output wire        irq,
    output wire [15:0] spare,
    input  wire [ 3:0] s_axi_awaddr,
    input  wire        s_axi_awvalid,
    output wire        s_axi_awready,
    input  wire [31:0] s_axi_wdata,
    input  wire [ 3:0] s_axi_wstrb,
    input  wire        s_axi_wvalid,
    output wire        s_axi_wready,
    output wire [ 1:0] s_axi_bresp,
    output reg         s_axi_bvalid,
    input  wire        s_axi_bready,
    input  wire [ 3:0] s_axi_araddr,
    input  wire        s_axi_arvalid,
    output wire        s_axi_arready,
    output wire [31:0] s_axi_rdata,
    output reg         s_axi_rvalid,
    input  wire        s_axi_rready
);
  localparam READS_UNWRITTEN = 1, DROPS_VALID = 2, CHANGES_BEAT = 3, NO_TLAST = 4, EXTRA_TUSER = 5;
  localparam EXTRA_BEAT = 6, FALLS_SILENT = 7, FLOATING_VALID = 8, UNKNOWN_READY = 9;
  localparam UNKNOWN_TLAST = 10, BUS_ERROR = 11, EARLY_ANSWER = 12, NO_ANSWER = 13;
  localparam UNKNOWN_WORD = 14, ASSERTS = 15, FINISHES = 16, UNKNOWN_TKEEP = 17, UNKNOWN_IRQ = 18;

  reg [15:0] line[0:63], offset, beats;
  reg [5:0] x;
  reg valid, in_first_line;
  wire take = s_axis_tvalid && s_axis_tready;
  wire late = beats >= 20;
  wire has_above = !(s_axis_tuser || in_first_line) || fault == READS_UNWRITTEN;

  assign m_axis_tvalid = fault == FLOATING_VALID && late ? 1'bz : valid;
  assign s_axis_tready = fault == UNKNOWN_READY && late ? 1'bx : m_axis_tready || !valid;
  assign m_axis_tkeep = {(fault == UNKNOWN_TKEEP && late) || !valid ? 1'bx : 1'b1, 1'b1};
  assign irq = fault == UNKNOWN_IRQ && late ? 1'bx : 1'b0;

  always @(posedge aclk) begin
    if (m_axis_tready || fault == DROPS_VALID) valid <= fault == EXTRA_BEAT && beats == 64;
    if (fault == CHANGES_BEAT) m_axis_tdata <= ~m_axis_tdata;
    if (take) begin
      valid         <= !(fault == FALLS_SILENT && late);
      m_axis_tdata  <= has_above && &line[x] ? 0 : s_axis_tdata + offset;
      m_axis_tuser  <= s_axis_tuser || (fault == EXTRA_TUSER && late);
      m_axis_tlast  <= fault == UNKNOWN_TLAST && late ? 1'bx : s_axis_tlast && fault != NO_TLAST;
      line[x]       <= s_axis_tdata;
      x             <= s_axis_tlast ? 0 : x + 1;
      in_first_line <= (s_axis_tuser || in_first_line) && !s_axis_tlast;
      beats         <= beats + 1;
    end
    if (take && beats == 0) $display("ERROR: is only a word here");
    if (fault == ASSERTS && late && aresetn) $error("a planted assertion");
    if (fault == FINISHES && late && aresetn) $finish;
    if (!aresetn) {valid, x, in_first_line, beats} <= 0;
  end

  wire write = s_axi_awvalid && s_axi_wvalid && !s_axi_bvalid;

  assign {s_axi_awready, s_axi_wready, s_axi_arready} = {write, write, !s_axi_rvalid};
  assign s_axi_bresp = fault == BUS_ERROR ? 2 : 0;
  assign s_axi_rdata = {fault == UNKNOWN_WORD ? 16'bx : 16'b0, offset};

  // The delays are of the kind that older code has, and must do no harm.
  always @(posedge aclk) begin
    s_axi_bvalid <= #1 aresetn && fault != NO_ANSWER
        && (write || (s_axi_bvalid && !s_axi_bready) || fault == EARLY_ANSWER);
    s_axi_rvalid <= #1 aresetn && (s_axi_rvalid ? !s_axi_rready : s_axi_arvalid);
    if (write && s_axi_awaddr == 4 && s_axi_wstrb[0]) offset[7:0] <= s_axi_wdata[7:0];
    if (write && s_axi_awaddr == 4 && s_axi_wstrb[1]) offset[15:8] <= s_axi_wdata[15:8];
    if (!aresetn) offset <= 0;
  end
endmodule
