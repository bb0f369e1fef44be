import { expect, it } from "vitest";
import { recognise } from "../../../src/formats/recognise.ts";
import { verilog } from "../../../src/formats/verilog/verilog.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { memorySource } from "../../support/sources.js";

const SAMPLE = String.raw`/* Written by hand;
   module decoy (a); */
${"`"}timescale 1ns / 1ps
${"`"}define WIDE 3
(* src = "top.v:1 *) ;", top = 1 *)
module top (a, \y.out , .pair({p, q}), VDD);
  input [${"`"}WIDE:0] a; // the bus
  output \y.out ;
  output p, q;
  inout VDD;
  wire [0:2] up;
  wire \a[1] , late = a[0];
  supply0 gnd;
  parameter UNUSED = 2 + 3;
  assign up = {a[2:1], 1'b1}, {p, q} = {2{up[2]}};
  NAND2 #(.DRIVE(2)) \u/1  (.A(\a[1] ), .B(a[1]),
${"`"}ifdef POWER
    .VSS(gnd),
${"`"}else
    .VDD(VDD),
${"`"}endif
    .Y(\y.out ), .NC()), u2 (.A(4'hA), .B(3'bx1), .C(2 'd 2));
  nand (strong0, weak1) #(1.5, 2) (implicit, a[3], gnd);
  sub bank [1:0] (a, , late);
  specify (a *> p) = 1; endspecify
endmodule
module sub (input wire [1:0] d, e, output f); endmodule
`;

const read = (source) => verilog.read(source, {});
const { netlist, notes } = await read(memorySource(SAMPLE));
const [top, sub] = netlist.modules;
const spelt = (signal, { nets } = top) => signal.map((bit) => nets[bit] ?? "01x"[-bit - 1]).join(" ");

it("is recognised by a module's header, and not by one in a comment", async () => {
  expect((await recognise(memorySource(SAMPLE))).kind).toBe("verilog");
  expect(verilog.recognises({ text: "/*\nmodule decoy (a);\n*/\nmodule,delay\n" })).toBe(false);
});

it("reads ports in both styles of header", () => {
  const ports = (module) =>
    module.ports.map(({ name, direction, signal }) => `${direction} ${name}: ${spelt(signal, module)}`);
  expect(ports(top)).toEqual([
    "input a: a[3] a[2] a[1] a[0]",
    "output y.out: y.out",
    "output pair: p q",
    "inout VDD: VDD",
  ]);
  expect(ports(sub)).toEqual(["input d: d[1] d[0]", "input e: e[1] e[0]", "output f: f"]);
});

it("splits assigns, supplies, selections and replications into bits", () => {
  expect(top.assigns.map((pair) => spelt(pair))).toEqual([
    "late a[0]",
    "gnd 0",
    "up[0] a[2]",
    "up[1] a[1]",
    "up[2] 1",
    "p up[2]",
    "q up[2]",
  ]);
});

it("reads instances by name and by position", () => {
  expect(
    top.instances.map(({ signals, ...rest }) => ({ ...rest, signals: signals.map((one) => spelt(one)) })),
  ).toEqual([
    {
      name: "u/1",
      cell: "NAND2",
      line: 16,
      pins: ["A", "B", "VDD", "Y", "NC"],
      signals: ["a[1]", "a[1]", "VDD", "y.out", ""],
    },
    { name: "u2", cell: "NAND2", line: 22, pins: ["A", "B", "C"], signals: ["1 0 1 0", "x x 1", "1 0"] },
    { name: "nand$2", cell: "nand", line: 23, signals: ["implicit", "a[3]", "gnd"] },
    { name: "bank", cell: "sub", line: 24, copies: [1, 0], signals: ["a[3] a[2] a[1] a[0]", "", "late"] },
  ]);
});

it("keeps an escaped name apart from the bit that it looks like", () => {
  const [escaped, bit] = top.instances[0].signals;
  expect(escaped).not.toEqual(bit);
});

it("counts what it passes over", () => {
  expect(notes.skipped).toEqual({ "parameter statements": 1, "specify blocks": 1 });
});

it.each([
  ["always @(*) y = a;", "verilog.behavioural"],
  ["reg [3:0] state;", "verilog.behavioural"],
  ["assign y = a & a;", "verilog.behavioural"],
  ["assign y = ~a;", "verilog.behavioural"],
  ["assign y = a ? a : y;", "verilog.behavioural"],
  ["wire [WIDTH-1:0] w;", "verilog.behavioural"],
  ["assign y = w[3];", "verilog.undeclared"],
  ["wire [1:0] a;", "verilog.width"],
  ["wire [99999999:0] w;", "verilog.width"],
  ["assign y = 2'b12;", "verilog.syntax"],
  ["INV u (.A(a) .Y(y));", "verilog.syntax"],
  ["INV u (); INV u ();", "verilog.duplicate"],
  ["INV u (.A(`NET));", "verilog.directive"],
])("refuses %s", async (line, code) => {
  const text = `module m (a, y);\ninput a; output y;\n${line}\nendmodule\n`;
  expect(await refusal(read(memorySource(text)))).toMatchObject({ code, file: "sample", line: 3 });
});

it("refuses a file that is cut off anywhere inside a module", async () => {
  for (let end = SAMPLE.indexOf("module top"); end < SAMPLE.indexOf("endmodule"); end += 7)
    expect((await refusal(read(memorySource(SAMPLE.slice(0, end))))).code).toMatch(/truncated|directive/);
});

itReadsAnySplit(read, SAMPLE);
itSurvivesDamage(read, SAMPLE);
