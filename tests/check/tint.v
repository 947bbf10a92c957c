// Older Verilog with names of its own: grey in, three colours out, and a register for the blue.
module tint (
    input ck, input nrst,
    input [7:0] pix, input vin_valid, output vin_ready, input vin_last,
    output [23:0] vout_data, output vout_valid, input vout_ready, output vout_last,
    input [3:0] cfg_awaddr, input cfg_awvalid, output cfg_awready,
    input [31:0] cfg_wdata, input cfg_wvalid, output cfg_wready,
    output reg cfg_bvalid, input cfg_bready,
    input [3:0] cfg_araddr, input cfg_arvalid, output cfg_arready,
    output [31:0] cfg_rdata, output cfg_rvalid, input cfg_rready
);
  reg [7:0] byte;
  wire write = cfg_awvalid && cfg_wvalid && !cfg_bvalid;

  assign {vout_valid, vin_ready, vout_last} = {vin_valid, vout_ready, vin_last};
  assign vout_data = {byte, ~pix, pix};
  assign {cfg_awready, cfg_wready, cfg_arready, cfg_rvalid, cfg_rdata} = {write, write, 34'b0};

  always @(posedge ck) begin
    cfg_bvalid <= nrst && (write || cfg_bvalid && !cfg_bready);
    if (write && cfg_awaddr == 4) byte <= cfg_wdata;
    if (!nrst) byte <= 0;
  end
endmodule
