// Finds the sync word and steps through a frame: idle, hunting for the word, checking the payload,
// and running the user's program.
module framer (
  input clk, input reset, input enable, input bit_in,
  output reg [15:0] payload, output [1:0] byte_count,
  output reg hunting, output reg checking, output reg running
);
  reg [1:0] state;
  reg [6:0] count;
  assign byte_count = count[4:3];

  always @(posedge clk) begin
    payload <= {payload[14:0], bit_in};
    count <= hunting ? 7'd0 : count + 7'd1;
    if (reset) state <= 0;
    else case (state)
      0: if (enable) state <= 1;
      1: if (payload == 16'hb38d) state <= 2;
      2: if (count == 7'd95) state <= 3;
      3: if (count == 7'd127) state <= 0;
    endcase
    {running, checking, hunting} <= {state == 3, state == 2, state == 1};
  end
endmodule

// CRC-32 over none to two bytes in a cycle.
module checker32 (
  input clk, input clear, input enable, input [1:0] byte_count, input [15:0] data,
  output [15:0] checksum, output reg ok
);
  reg [31:0] remainder;
  assign checksum = remainder[15:0];

  function [31:0] absorb(input [31:0] before, input [7:0] octet);
    integer i;
    begin
      absorb = before ^ octet;
      for (i = 0; i < 8; i = i + 1) absorb = absorb >> 1 ^ {32{absorb[0]}} & 32'hedb88320;
    end
  endfunction

  wire [31:0] one = byte_count[1] ? absorb(remainder, data[15:8]) : remainder;
  wire [31:0] two = byte_count[0] ? absorb(one, data[7:0]) : one;

  always @(posedge clk) begin
    if (clear) remainder <= ~32'd0;
    else if (enable) remainder <= two;
    ok <= remainder == 32'hdebb20e3;
  end
endmodule

// Four registers and an ALU, in two stages with forwarding. While a frame is checked it sums the payload.
module processor (
  input clk, input running, input checking, input [10:0] instruction,
  input [15:0] payload, input [15:0] checksum, output reg [15:0] r0
);
  reg [15:0] r1, r2, r3, a, b, value;
  reg [2:0] operation;
  reg [1:0] target, distance;

  wire [1:0] left = instruction[3:2], right = instruction[1:0];
  wire subtract = running && operation[0];
  wire [15:0] sum = a + (b ^ {16{subtract}}) + subtract;

  always @* case (operation)
    0, 1: value = sum;
    2: value = a & b;
    3: value = a ^ b;
    4, 5: value = a << distance;
    default: value = b >> distance;
  endcase

  always @(posedge clk) begin
    {operation, target, distance} <= instruction[10:4];
    a <= left == target ? value : left[1] ? (left[0] ? r3 : r2) : left[0] ? r1 : r0;
    b <= checking ? payload : right[1] ? (right[0] ? checksum : r2) : right[0] ? r1 : r0;
    if (running && target == 0) r0 <= value;
    if (running && target == 1) r1 <= value;
    if (running && target == 2) r2 <= value;
    if (checking) r3 <= sum;
  end
endmodule
