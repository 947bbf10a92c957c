`timescale 1ns / 1ps
`default_nettype none

// Lets one frame at a time into a block, and says when the block loads new settings.
// A frame waits until the last one is `done`, so no frame sees settings change.
module ug_frame_gate (
    input  wire clk,
    input  wire rst,
    input  wire s_valid,
    output wire s_ready,
    input  wire s_eof,
    input  wire s_commit,   // on a frame's first beat: load before this frame
    input  wire load_idle,  // the whole pipeline is idle: load now
    input  wire room,       // the block can take a beat
    input  wire done,       // the block has finished with the frame
    output wire take,       // a beat enters
    output wire load,
    output wire idle
);
  reg receiving;
  reg finishing;
  reg loaded;

  wire must_load = s_commit && !loaded;
  wire load_for_frame = idle && s_valid && must_load;

  assign idle    = !receiving && !finishing;
  assign s_ready = room && (receiving || (!finishing && !must_load));
  assign take    = s_valid && s_ready;
  assign load    = load_for_frame || load_idle;

  always @(posedge clk) begin
    if (take) receiving <= !s_eof;
    if (done) finishing <= 1'b0;
    else if (take && s_eof) finishing <= 1'b1;
    if (receiving) loaded <= 1'b0;
    else if (load_for_frame) loaded <= 1'b1;
    if (rst) begin
      receiving <= 1'b0;
      finishing <= 1'b0;
      loaded    <= 1'b0;
    end
  end
endmodule

`default_nettype wire
