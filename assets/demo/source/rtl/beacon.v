// A small radio receiver: mix down, filter, decode, check the frame, and run a user's program on it.
module beacon (
  input         clk,
  input         reset,
  input  [9:0]  sample,
  input  [15:0] setting,
  input  [2:0]  setting_write,
  input  [10:0] instruction,
  output [9:0]  in_phase,
  output [9:0]  quadrature,
  output [9:0]  angle_error,
  output [11:0] filtered,
  output [15:0] result,
  output        frame_ok
);
  wire [9:0]  angle;
  wire [15:0] payload;
  wire [1:0]  byte_count;
  wire [15:0] checksum;
  wire        decoded, hunting, checking, running;

  oscillator nco    (clk, reset, setting_write[0], setting, filtered[11:4], angle);
  rotator    cordic (clk, sample, angle, in_phase, quadrature, angle_error);
  filter     fir    (clk, setting_write[1], setting[14:0], in_phase[9:4], filtered);
  decoder    trellis(clk, reset, filtered[11:9], quadrature[9:7], decoded);
  framer     frame  (clk, reset, setting_write[2], decoded, payload, byte_count, hunting, checking, running);
  checker32  crc    (clk, hunting, checking, byte_count, payload, checksum, frame_ok);
  processor  alu    (clk, running, checking, instruction, payload, checksum, result);
endmodule
