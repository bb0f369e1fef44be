// A phase accumulator whose step is trimmed by the filtered error.
module oscillator (
  input clk, input reset, input write, input [15:0] setting, input [7:0] error, output [9:0] angle
);
  reg [15:0] step;
  reg [19:0] phase;
  assign angle = phase[19:10];

  always @(posedge clk) begin
    if (write) step <= setting;
    phase <= reset ? 20'd0 : phase + step + {{12{error[7]}}, error};
  end
endmodule

// A quarter turn and four CORDIC rotations, two in a cycle.
module rotator (
  input clk, input [9:0] sample, input [9:0] angle,
  output reg [9:0] x2, output reg [9:0] y2, output reg [9:0] z2
);
  reg [9:0] x0, y0, z0, x1, y1, z1;

  function [9:0] add_or_subtract(input [9:0] a, input [9:0] b, input subtract);
    add_or_subtract = a + (b ^ {10{subtract}}) + subtract;
  endfunction

  function [29:0] rotate(input [29:0] xyz, input integer shift, input [9:0] arctangent);
    rotate = {
      add_or_subtract(xyz[29:20], $signed(xyz[19:10]) >>> shift, !xyz[9]),
      add_or_subtract(xyz[19:10], $signed(xyz[29:20]) >>> shift, xyz[9]),
      add_or_subtract(xyz[9:0], arctangent, !xyz[9])
    };
  endfunction

  wire [9:0] folded = angle[9] ? -sample : sample;

  always @(posedge clk) begin
    {x0, y0, z0} <= {angle[8] ? {10'd0, folded} : {folded, 10'd0}, 2'b00, angle[7:0]};
    {x1, y1, z1} <= rotate(rotate({x0, y0, z0}, 1, 76), 2, 40);
    {x2, y2, z2} <= rotate(rotate({x1, y1, z1}, 3, 20), 4, 10);
  end
endmodule

// Three taps in transposed form, with coefficients that can be written.
module filter (
  input clk, input write, input [14:0] setting, input signed [5:0] sample, output reg signed [11:0] sum2
);
  reg signed [4:0] tap0, tap1, tap2;
  reg signed [11:0] sum0, sum1;

  always @(posedge clk) begin
    if (write) {tap2, tap1, tap0} <= setting;
    sum0 <= sample * tap0;
    sum1 <= sample * tap1 + sum0;
    sum2 <= sample * tap2 + sum1;
  end
endmodule

// A Viterbi decoder for the four-state (7, 5) code, with soft inputs and register exchange.
module decoder (input clk, input reset, input [2:0] soft0, input [2:0] soft1, output decoded);
  reg [15:0] branch;
  reg [27:0] metric;
  reg [23:0] survivor;
  assign decoded = survivor[5];

  genvar s;
  for (s = 0; s < 4; s = s + 1) begin : state
    localparam EVEN = 2 * s % 4, ODD = EVEN + 1, SYMBOL = (s / 2 ^ s % 2) * 2 + s / 2;
    wire [2:0] distance0 = s / 2 ? ~soft0 : soft0;
    wire [2:0] distance1 = s % 2 ? ~soft1 : soft1;
    wire [6:0] from_even = metric[7 * EVEN +: 7] + branch[4 * SYMBOL +: 4];
    wire [6:0] from_odd = metric[7 * ODD +: 7] + branch[4 * (3 - SYMBOL) +: 4];
    // Metrics wrap around, so the sign of the difference compares them.
    wire [6:0] difference = from_odd - from_even;

    always @(posedge clk) begin
      branch[4 * s +: 4] <= distance0 + distance1;
      metric[7 * s +: 7] <= reset ? 7'd0 : difference[6] ? from_odd : from_even;
      survivor[6 * s +: 6] <= {difference[6] ? survivor[6 * ODD +: 5] : survivor[6 * EVEN +: 5], difference[6]};
    end
  end
endmodule
