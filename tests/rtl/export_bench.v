`timescale 1ns / 1ps

// One frame through an export, with no bus access and nothing of the harness.
module export_bench;
  localparam BEATS = 8, LINES = 16;

  reg clk = 0, resetn = 0;
  reg [39:0] beats[0:BEATS*LINES-1];
  integer sent = 0, received = 0;
  wire ready, valid;
  wire [95:0] data;

  always #5 clk = !clk;

  initial begin
    $readmemh("raw.mem", beats);
    @(posedge clk) resetn <= 1;
    #1000000 $finish(0);
  end

  `TOP dut (
      .aclk(clk), .aresetn(resetn),
      .s_axis_tdata(beats[sent]), .s_axis_tvalid(resetn && sent < BEATS * LINES),
      .s_axis_tready(ready), .s_axis_tuser(sent == 0), .s_axis_tlast(sent % BEATS == BEATS - 1),
      .m_axis_tdata(data), .m_axis_tvalid(valid), .m_axis_tready(1'b1),
      .s_axi_awvalid(1'b0), .s_axi_wvalid(1'b0), .s_axi_bready(1'b0),
      .s_axi_arvalid(1'b0), .s_axi_rready(1'b0)
  );

  always @(posedge clk) begin
    if (resetn && ready && sent < BEATS * LINES) sent <= sent + 1;
    if (resetn && valid !== 1'b0) begin
      $display("%h", data);
      received = received + 1;
      if (received == BEATS * LINES) $finish(0);
    end
  end
endmodule
