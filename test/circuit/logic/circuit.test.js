import { describe, expect, it } from "vitest";
import { cellLogic } from "../../../src/circuit/logic/cell-logic.ts";
import { Clocks } from "../../../src/circuit/logic/clocks.ts";
import { Constants } from "../../../src/circuit/logic/constants.ts";
import { parseExpression } from "../../../src/circuit/logic/expression.ts";
import { essential, logicFunction, outputOf } from "../../../src/circuit/logic/logic-function.ts";
import { Random } from "../../../src/learn/random.ts";
import {
  bitsOf,
  circuitOf,
  designOf,
  link,
  named,
  randomDesign,
  settle,
} from "../../support/logic-designs.js";
import { refusal } from "../../support/reader-properties.js";

const functionOf = (text) => logicFunction(parseExpression(text));

function valuesOf(circuit, sources, nets) {
  const values = circuit.evaluate(
    Object.entries(sources).map(([name, value]) => [circuit.findNet(name), value]),
  );
  return nets.map((net) => values[circuit.findNet(net)]);
}

describe("Liberty functions", () => {
  it.each([
    ["A B + C", (a, b, c) => (a & b) | c],
    ["A & B ^ C", (a, b, c) => a & (b ^ c)],
    ["(A + B)' !C", (a, b, c) => 1 - (a | b | c)],
    ["A * 1 + B * 0 + C''", (a, _, c) => a | c],
  ])("reads %s", (text, expected) => {
    for (let row = 0; row < 8; row++)
      expect(outputOf(functionOf(text), row)).toBe(expected(...bitsOf(row, 3)));
  });

  it.each(["", "A +", "(A", "A )", "A # B"])("gives nothing for '%s'", (text) => {
    expect(parseExpression(text)).toBeUndefined();
  });

  it("finds a multiplexer's consensus term, and knows that it is not essential", () => {
    const [, ones] = functionOf("A !S + B S").primes;
    expect(ones).toContainEqual({ ones: 0b101, zeros: 0 });
    expect([ones.length, essential(ones).length]).toEqual([3, 2]);
  });

  it("puts an output that refers to other pins in terms of the inputs", () => {
    const pins = [
      { name: "A", direction: "input" },
      { name: "N", direction: "internal", function: "!A" },
      { name: "Y", direction: "output", function: "!N" },
      { name: "Z", direction: "output", function: "Z" },
    ];
    expect(cellLogic({ name: "odd", pins }).outputs).toEqual([
      { pin: "Y", logic: functionOf("A") },
      { pin: "Z" },
    ]);
  });
});

describe("flattening", () => {
  const HALF =
    "module half (input [1:0] in, output s, c); xor (s, in[1], in[0]); and (c, in[1], in[0]); endmodule";
  const ADDER = `
    module full (a, b, ci, s, co); input a, b, ci; output s, co;
      half h0 ({a, b}, p, g); half h1 (.c(t), .s(s), .in({p, ci})); OR2 \\carry.or (.A(g), .B(t), .Y(co), .VDD(vdd));
    endmodule
    module adder (input [1:0] x, input [0:1] y, output [2:0] sum); wire [1:0] c;
      full bit [1:0] (.a(x), .b({y[1], y[0]}), .ci({c[0], 1'b0}), .s(sum[1:0]), .co(c)); assign sum[2] = c[1];
    endmodule`;

  it("builds a working adder from two files", async () => {
    const { circuit, warnings } = await link(ADDER, HALF);
    expect([circuit.name, warnings]).toEqual(["adder", []]);
    for (let row = 0; row < 16; row++) {
      const sources = named(["x[0]", "x[1]", "y[0]", "y[1]"], bitsOf(row, 4));
      expect(valuesOf(circuit, sources, ["sum[0]", "sum[1]", "sum[2]"])).toEqual(
        bitsOf((row & 3) + (row >> 2), 3),
      );
    }
  });

  it("finds gates and nets however a tool spells them", async () => {
    const { circuit } = await link(ADDER, HALF);
    expect(circuit.findGate("bit_1__carry_or").name).toBe("bit[1]/carry.or");
    expect(circuit.findNet("bit\\[1\\]/carry.or/Y")).toBe(circuit.findNet("sum[2]"));
    expect(circuit.netNames[circuit.findNet("bit[1]/co")]).toBe("sum[2]");
    expect(circuit.fanouts(circuit.findNet("bit[0]/g")).map(({ pin }) => pin)).toEqual(["A"]);
  });

  it("evaluates every gate primitive", async () => {
    const kinds = ["and", "nand", "or", "nor", "xor", "xnor"];
    const gates = kinds.map((kind) => `${kind} (y_${kind}, a, b, c);`).join("");
    const { circuit } = await link(
      `module m (input a, b, c); ${gates} not (n1, n2, a); buf (same, a); endmodule`,
    );
    for (let row = 0; row < 8; row++) {
      const [a, b, c] = bitsOf(row, 3);
      const plain = [a & b & c, a | b | c, a ^ b ^ c].flatMap((value) => [value, 1 - value]);
      const nets = [...kinds.map((kind) => `y_${kind}`), "n1", "n2", "same"];
      expect(valuesOf(circuit, { a, b, c }, nets)).toEqual([...plain, 1 - a, 1 - a, a]);
    }
  });

  it("agrees with an independent simulation of random designs", async () => {
    for (let seed = 1; seed <= 10; seed++) {
      const design = randomDesign(new Random(seed), { gates: 30 });
      const circuit = await circuitOf(design);
      const bits = bitsOf(seed * 37, 6);
      const expected = settle(design, named(["in0", "in1", "f0", "f1", "f2", "f3"], bits));
      const nets = Object.keys(expected).filter((net) => /^[nq]/.test(net));
      const sources = [
        ...circuit.inputs.slice(1).map(({ net }) => net),
        ...circuit.registers.map(({ state }) => state),
      ];
      const values = circuit.evaluate(sources.map((net, i) => [net, bits[i]]));
      expect(nets.map((net) => values[circuit.findNet(net)])).toEqual(nets.map((net) => expected[net]));
    }
  });

  it("counts black boxes, and leaves undriven what the netlist does not decide", async () => {
    const { circuit, warnings } = await link(`
      module RAM (input a, output [1:0] q); endmodule
      module m (input a); wire [1:0] q; RAM r (.a(a), .q(q)); PLL p0 (.O(o)), p1 (); INV positional (a, n);
        FILL_X4 f (); TAPCELL w (.VDD(vdd), .VSS(vss)); DECAP8 c (.VPWR(vdd)); JTAG_TAP j (.TDI(a));
        TRI t (.A(a), .E(a), .Y(bus)); INV i0 (.A(a), .Y(shorted)), i1 (.A(o), .Y(shorted)); endmodule`);
    expect(Object.fromEntries(circuit.blackBoxes)).toEqual({ RAM: 1, PLL: 2, INV: 1, JTAG_TAP: 1 });
    expect(warnings[0].message).toContain("5 instances are black boxes");
    expect(circuit.findNet("r/q[1]")).toBe(circuit.findNet("q[1]"));
    expect(circuit.cone()).toEqual([]);
  });

  it("takes a cell's order of pins from its Verilog stub", async () => {
    const { circuit } = await link(
      "module INV (output Y, input A); endmodule module m (input a); INV u (y, a); endmodule",
    );
    expect(valuesOf(circuit, { a: 0 }, ["y"])).toEqual([1]);
  });

  it("says which of several tops it took", async () => {
    const { circuit, warnings } = await link(HALF, ADDER, "module spare (input a); not (b, a); endmodule");
    expect([circuit.name, warnings[0].code]).toEqual(["adder", "netlist.several-tops"]);
  });

  it.each([
    ["half h (.missing(a));", "netlist.connection"],
    ["m again (a);", "netlist.connection"],
    ["assign n = 1'b0, n = 1'b1;", "netlist.short"],
  ])("refuses %s", async (line, code) => {
    expect((await refusal(link(HALF, `module m (input a); half used (); ${line} endmodule`))).code).toBe(
      code,
    );
  });

  it("names a combinational loop only in a cone that holds it", async () => {
    const circuit = await circuitOf(designOf("a", "NAND2 g0 A=a B=y Y=x\nINV g1 A=x Y=y\nINV g2 A=a Y=z"));
    expect(circuit.cone([circuit.findNet("z")])).toHaveLength(1);
    expect(() => circuit.cone([circuit.findNet("y")])).toThrow(/combinational loop through g1 and g0/);
  });

  it("orders a chain too deep for recursion", async () => {
    const chain = Array.from({ length: 20_000 }, (_, i) => `not (n${i + 1}, n${i});`).reverse();
    const { circuit } = await link(`module m (input n0); ${chain.join("\n")} endmodule`);
    expect(valuesOf(circuit, { n0: 1 }, ["n19999", "n20000"])).toEqual([0, 1]);
  });
});

it("groups flops by the edge that clocks them, through inverters, clock gates and held multiplexers", async () => {
  const circuit = await circuitOf(
    designOf(
      "clk tck test e d",
      `
      INV i A=clk Y=clkn
      ICG c0 CK=clk E=e Y=gated
      ICGL c1 CK=gated E=d Y=twice
      MUX2 m A=clk B=tck S=test Y=muxed
      DFF plain CK=clk D=d
      DFFN inverted CK=clkn D=d
      DFF nested CK=twice D=d
      DFF selected CK=muxed D=d Q=half
      DFF falling CK=clkn D=d
      DFFN gatedFalling CK=gated D=d
      DFF divided CK=half D=d
      LATCH latch CK=clk D=d`,
    ),
  );
  const withPlain = (hold) => {
    const clocks = new Clocks(circuit, new Constants(circuit, hold));
    const alike = circuit.registers.filter(
      (one) => clocks.of(one)?.domain === clocks.of(circuit.registers[1]).domain,
    );
    return alike.map((one) => `${one.name} ${clocks.of(one).enables.length}`);
  };
  expect(withPlain({})).toEqual(["plain 0", "inverted 0", "nested 2"]);
  expect(withPlain({ test: 0 })).toEqual(["plain 0", "inverted 0", "nested 2", "selected 0"]);
});
