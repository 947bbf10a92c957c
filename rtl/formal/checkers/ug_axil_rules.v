`default_nettype none

// AXI4-Lite, assumed of the master and asserted of the slave: five streams, one response for each
// request, and no wait of more than PATIENCE clocks that is the slave's doing.
module ug_axil_rules #(
    parameter ADDRESS_BITS = 16,
    parameter PATIENCE = 2
) (
    input wire clk,
    input wire rst,
    input wire [ADDRESS_BITS-1:0] awaddr,
    input wire awvalid,
    input wire awready,
    input wire [31:0] wdata,
    input wire [3:0] wstrb,
    input wire wvalid,
    input wire wready,
    input wire [1:0] bresp,
    input wire bvalid,
    input wire bready,
    input wire [ADDRESS_BITS-1:0] araddr,
    input wire arvalid,
    input wire arready,
    input wire [31:0] rdata,
    input wire [1:0] rresp,
    input wire rvalid,
    input wire rready,
    // Taken, and not yet answered
    output reg [3:0] open_aw,
    output reg [3:0] open_w,
    output reg [3:0] open_ar
);
  ug_stream_rules #(ADDRESS_BITS, 1) aw (clk, rst, awvalid, awready, awaddr);
  ug_stream_rules #(36, 1) w (clk, rst, wvalid, wready, {wstrb, wdata});
  ug_stream_rules #(2, 0) b (clk, rst, bvalid, bready, bresp);
  ug_stream_rules #(ADDRESS_BITS, 1) ar (clk, rst, arvalid, arready, araddr);
  ug_stream_rules #(34, 0) r (clk, rst, rvalid, rready, {rresp, rdata});

  wire write_asked = (awvalid || open_aw != 0) && (wvalid || open_w != 0);
  wire read_asked = arvalid || open_ar != 0;
  reg [3:0] write_wait, read_wait;

  always @(posedge clk) begin
    open_aw <= open_aw + (awvalid && awready) - (bvalid && bready);
    open_w <= open_w + (wvalid && wready) - (bvalid && bready);
    open_ar <= open_ar + (arvalid && arready) - (rvalid && rready);
    write_wait <= write_asked && !bvalid ? write_wait + 1 : 0;
    read_wait <= read_asked && !rvalid ? read_wait + 1 : 0;
    if (rst) {open_aw, open_w, open_ar, write_wait, read_wait} <= 0;
  end

  always @*
    if (!rst) begin
      if (bvalid) assert (open_aw != 0 && open_w != 0);
      if (rvalid) assert (open_ar != 0);
      assert (write_wait <= PATIENCE);
      assert (read_wait <= PATIENCE);
    end
endmodule

`default_nettype wire
