`timescale 1ns / 1ps
`default_nettype none

// Ten bits a clock on to a TMDS pair of a 7-series part, bit 0 first.
module ug_serialiser (
    input  wire       clk,
    input  wire       serial_clk,  // five times `clk`, and in phase with it
    input  wire       rst,
    input  wire [9:0] symbol,
    output wire       pad_p,
    output wire       pad_n
);
  wire serial;
  wire [1:0] cascade;
  wire [5:0] unused_master;
  wire [4:0] unused_slave;

  OSERDESE2 #(
      .DATA_RATE_OQ  ("DDR"),
      .DATA_RATE_TQ  ("SDR"),
      .DATA_WIDTH    (10),
      .TRISTATE_WIDTH(1),
      .SERDES_MODE   ("MASTER")
  ) master (
      .CLK      (serial_clk),
      .CLKDIV   (clk),
      .RST      (rst),
      .OCE      (1'b1),
      .D1       (symbol[0]),
      .D2       (symbol[1]),
      .D3       (symbol[2]),
      .D4       (symbol[3]),
      .D5       (symbol[4]),
      .D6       (symbol[5]),
      .D7       (symbol[6]),
      .D8       (symbol[7]),
      .SHIFTIN1 (cascade[0]),
      .SHIFTIN2 (cascade[1]),
      .T1       (1'b0),
      .T2       (1'b0),
      .T3       (1'b0),
      .T4       (1'b0),
      .TBYTEIN  (1'b0),
      .TCE      (1'b0),
      .OQ       (serial),
      .SHIFTOUT1(unused_master[0]),
      .SHIFTOUT2(unused_master[1]),
      .OFB      (unused_master[2]),
      .TQ       (unused_master[3]),
      .TFB      (unused_master[4]),
      .TBYTEOUT (unused_master[5])
  );

  // A slave takes its bits from D3 up.
  OSERDESE2 #(
      .DATA_RATE_OQ  ("DDR"),
      .DATA_RATE_TQ  ("SDR"),
      .DATA_WIDTH    (10),
      .TRISTATE_WIDTH(1),
      .SERDES_MODE   ("SLAVE")
  ) slave (
      .CLK      (serial_clk),
      .CLKDIV   (clk),
      .RST      (rst),
      .OCE      (1'b1),
      .D1       (1'b0),
      .D2       (1'b0),
      .D3       (symbol[8]),
      .D4       (symbol[9]),
      .D5       (1'b0),
      .D6       (1'b0),
      .D7       (1'b0),
      .D8       (1'b0),
      .SHIFTIN1 (1'b0),
      .SHIFTIN2 (1'b0),
      .T1       (1'b0),
      .T2       (1'b0),
      .T3       (1'b0),
      .T4       (1'b0),
      .TBYTEIN  (1'b0),
      .TCE      (1'b0),
      .OQ       (unused_slave[0]),
      .SHIFTOUT1(cascade[0]),
      .SHIFTOUT2(cascade[1]),
      .OFB      (unused_slave[1]),
      .TQ       (unused_slave[2]),
      .TFB      (unused_slave[3]),
      .TBYTEOUT (unused_slave[4])
  );

  OBUFDS #(
      .IOSTANDARD("TMDS_33")
  ) pads (
      .I (serial),
      .O (pad_p),
      .OB(pad_n)
  );
endmodule

`default_nettype wire
