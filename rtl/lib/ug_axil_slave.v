`timescale 1ns / 1ps
`default_nettype none

// AXI4-Lite to a plain register port. It answers every access, and always with OKAY, since a
// hang or a fault stops a Zynq. Each output comes from a register.
module ug_axil_slave #(
    parameter ADDRESS_BITS = 16
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [ADDRESS_BITS-1:0] s_axi_awaddr,
    input  wire                    s_axi_awvalid,
    output wire                    s_axi_awready,
    input  wire [            31:0] s_axi_wdata,
    input  wire [             3:0] s_axi_wstrb,
    input  wire                    s_axi_wvalid,
    output wire                    s_axi_wready,
    output wire [             1:0] s_axi_bresp,
    output reg                     s_axi_bvalid,
    input  wire                    s_axi_bready,
    input  wire [ADDRESS_BITS-1:0] s_axi_araddr,
    input  wire                    s_axi_arvalid,
    output reg                     s_axi_arready,
    output reg  [            31:0] s_axi_rdata,
    output wire [             1:0] s_axi_rresp,
    output reg                     s_axi_rvalid,
    input  wire                    s_axi_rready,
    output reg                     write,
    output reg                     write_whole,    // all four bytes
    output reg  [ADDRESS_BITS-1:0] write_address,
    output reg  [            31:0] write_data,
    output reg  [ADDRESS_BITS-1:0] read_address,
    input  wire [            31:0] read_data       // for `read_address`, a clock after it
);
  localparam [1:0] OKAY = 2'b00;

  reg asked;  // a read waits a clock, so that block RAM can answer through a register
  wire unused_byte_in_word = &{s_axi_awaddr[1:0], s_axi_araddr[1:0]};

  assign {s_axi_awready, s_axi_wready} = {2{write}};
  assign {s_axi_bresp, s_axi_rresp}    = {2{OKAY}};

  always @(posedge clk) begin
    write         <= s_axi_awvalid && s_axi_wvalid && !write && !s_axi_bvalid;
    write_whole   <= &s_axi_wstrb;
    write_address <= {s_axi_awaddr[ADDRESS_BITS-1:2], 2'b00};
    write_data    <= s_axi_wdata;
    s_axi_bvalid  <= write || (s_axi_bvalid && !s_axi_bready);

    asked         <= s_axi_arvalid && !asked && !s_axi_arready && !s_axi_rvalid;
    s_axi_arready <= asked;
    read_address  <= {s_axi_araddr[ADDRESS_BITS-1:2], 2'b00};
    s_axi_rvalid  <= s_axi_arready || (s_axi_rvalid && !s_axi_rready);
    if (s_axi_arready) s_axi_rdata <= read_data;

    if (rst) {write, s_axi_bvalid, asked, s_axi_arready, s_axi_rvalid} <= 5'b0;
  end
endmodule

`default_nettype wire
