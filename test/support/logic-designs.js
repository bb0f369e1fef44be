// Small gate-level designs as plain objects, with a simulator that shares no code with the product.
// A design is { ports, gates: [{ name, cell, pins: { PIN: net } }] }, its logic in topological order.
import { linkCircuit } from "../../src/circuit/logic/link.ts";
import { liberty } from "../../src/formats/liberty/liberty.ts";
import { verilog } from "../../src/formats/verilog/verilog.ts";
import { memorySource } from "./sources.js";

/** Each cell's inputs, its Liberty function, and the same in JavaScript. */
export const CELLS = {
  INV: ["A", "A'", (a) => 1 - a],
  NAND2: ["A B", "!(A B)", (a, b) => 1 - (a & b)],
  NOR2: ["A B", "!A * !B", (a, b) => 1 - (a | b)],
  AND3: ["A B C", "A & B & C", (a, b, c) => a & b & c],
  OR2: ["A B", "A + B", (a, b) => a | b],
  XOR2: ["A B", "A ^ B", (a, b) => a ^ b],
  AOI21: ["A B C", "(!A&!C) | (!B&!C)", (a, b, c) => 1 - ((a & b) | c)],
  MUX2: ["A B S", "A !S + B S", (a, b, s) => (s ? b : a)],
};

const inputPins = (names) =>
  names
    .split(" ")
    .map((pin) => `pin (${pin}) { direction : input; }`)
    .join(" ");
const outputPin = (pin, logic) => `pin (${pin}) { direction : output; function : "${logic}"; }`;
const flop = (name, pins, behaviour) => `cell (${name}) {
  ff (IQ, IQN) { next_state : "D"; ${behaviour} } ${inputPins(pins)} ${outputPin("Q", "IQ")} ${outputPin("QN", "IQN")} }`;

export const LIBERTY = `library (logic) { time_unit : "1ps"; capacitive_load_unit (1, ff);
${Object.entries(CELLS)
  .map(([name, [pins, logic]]) => `cell (${name}) { ${inputPins(pins)} ${outputPin("Y", logic)} }`)
  .join("\n")}
${flop("DFF", "D CK", 'clocked_on : "CK";')}
${flop("DFFN", "D CK", 'clocked_on : "!CK";')}
${flop("DFFR", "D CK RN", 'clocked_on : "CK"; clear : "!RN";')}
${flop("DFFS", "D CK RN", 'clocked_on : "CK"; preset : "!RN";')}
cell (LATCH) { latch (IQ, IQN) { data_in : "D"; enable : "CK"; } ${inputPins("D CK")} ${outputPin("Q", "IQ")} }
cell (ICG) { statetable ("CK E", "M") { table : "L L : - : L, L H : - : H, H - : - : N"; } ${inputPins("CK E")}
  pin (M) { direction : internal; internal_node : "M"; } pin (Y) { direction : output; state_function : "CK * M"; } }
cell (ICGL) { latch (M, MN) { data_in : "E"; enable : "!CK"; } ${inputPins("CK E")} ${outputPin("Y", "CK & M")} }
cell (TRI) { ${inputPins("A E")} pin (Y) { direction : output; function : "A"; three_state : "!E"; } }
}`;
const { library } = await liberty.read(memorySource(LIBERTY));

/** Links Verilog files against the cells above. */
export async function link(...texts) {
  const files = await Promise.all(texts.map((text) => verilog.read(memorySource(text))));
  return linkCircuit([{ library }, ...files]);
}

export function verilogOf({ ports, gates }) {
  const instances = gates.map(
    ({ name, cell, pins }) =>
      `${cell} ${name} (${Object.entries(pins)
        .map(([pin, net]) => `.${pin}(${net})`)
        .join(", ")});`,
  );
  return `module top (${ports.join(", ")});\ninput ${ports.join(", ")};\n${instances.join("\n")}\nendmodule\n`;
}

export const circuitOf = async (design) => (await link(verilogOf(design))).circuit;

/** A design from lines such as `NAND2 g1 A=a B=b Y=n`. */
export function designOf(ports, lines) {
  const gates = lines
    .trim()
    .split("\n")
    .map((line) => {
      const [cell, name, ...pins] = line.trim().split(" ");
      return { name, cell, pins: Object.fromEntries(pins.map((pin) => pin.split("="))) };
    });
  return { ports: ports.split(" "), gates };
}

export const pinsOf = (gate) => CELLS[gate.cell][0].split(" ");
export const logicOf = ({ gates }) => gates.filter(({ cell }) => cell in CELLS);
export const registersOf = ({ gates }) => gates.filter(({ pins }) => "Q" in pins);
export const bitsOf = (number, length) => Array.from({ length }, (_, i) => (number >> i) & 1);
export const named = (names, values) => Object.fromEntries(names.map((name, i) => [name, values[i]]));

/** Random logic between `flops` registers. `register` can replace the cell and pins of each. */
export function randomDesign(random, { inputs = 2, flops = 4, gates = 12, register = () => ({}) } = {}) {
  const data = Array.from({ length: inputs }, (_, i) => `in${i}`);
  const nets = [...data, ...Array.from({ length: flops }, (_, i) => `q${i}`), "qn0"];
  const logic = Array.from({ length: gates }, (_, i) => {
    const cell = Object.keys(CELLS)[random.below(Object.keys(CELLS).length)];
    const picks = [...random.permutation(nets.length)].map((index) => nets[index]);
    nets.push(`n${i}`);
    return { name: `g${i}`, cell, pins: { ...named(pinsOf({ cell }), picks), Y: `n${i}` } };
  });
  const registers = Array.from({ length: flops }, (_, i) => {
    const { cell = "DFF", ...pins } = register(i);
    return {
      name: `f${i}`,
      cell,
      pins: { CK: "clk", D: `n${gates - 1 - i}`, Q: `q${i}`, ...(i === 0 && { QN: "qn0" }), ...pins },
    };
  });
  return { ports: ["clk", ...data], gates: [...registers, ...logic] };
}

/** Every net's value, from the values of ports and registers by name. */
export function settle(design, sources) {
  const values = { ...sources };
  for (const { name, pins } of registersOf(design)) {
    values[pins.Q] = sources[name];
    if (pins.QN) values[pins.QN] = 1 - sources[name];
  }
  for (const gate of logicOf(design))
    values[gate.pins.Y] = CELLS[gate.cell][2](...pinsOf(gate).map((pin) => values[gate.pins[pin]]));
  return values;
}

export const nextState = (design, values) =>
  Object.fromEntries(registersOf(design).map(({ name, pins }) => [name, values[pins.D]]));

const edgeOf = (value) => (value ? "rise" : "fall");

/** Whether some side inputs let this pin decide the output, with these values on both. */
function canPass(gate, pin, from, to) {
  const [pins, output] = [pinsOf(gate), CELLS[gate.cell][2]];
  return Array.from({ length: 2 ** pins.length }, (_, row) => bitsOf(row, pins.length)).some(
    (bits) =>
      bits[pins.indexOf(pin)] === from &&
      output(...bits) === to &&
      output(...bits.with(pins.indexOf(pin), 1 - from)) !== to,
  );
}

/** Every path from a port or register to a register, as a timing report would give it, with its `start`. */
export function allPaths(design) {
  const paths = [];
  const walk = (start, stages, net, value) => {
    for (const { name, pins } of registersOf(design).filter((register) => register.pins.D === net)) {
      const [launch, capture] = [0, 1000].map((edgePs) => ({ clock: "clk", edge: "rise", edgePs }));
      const number = paths.length + 1;
      paths.push({
        number,
        name: `P${number}`,
        type: "max",
        start,
        startpoint: start.name,
        endpoint: name,
        endPin: "D",
        endEdge: edgeOf(value),
        endNet: pins.D,
        launch,
        capture,
        stages,
      });
    }
    for (const gate of logicOf(design)) {
      for (const pin of pinsOf(gate).filter((one) => gate.pins[one] === net)) {
        for (const to of [0, 1].filter((one) => canPass(gate, pin, value, one))) {
          const stage = {
            instance: gate.name,
            cell: gate.cell,
            inputPin: pin,
            outputPin: "Y",
            inputEdge: edgeOf(value),
            edge: edgeOf(to),
          };
          walk(start, [...stages, stage], gate.pins.Y, to);
        }
      }
    }
  };
  for (const value of [0, 1]) {
    for (const port of design.ports) walk({ name: port, net: port, value }, [], port, value);
    for (const { name, cell, pins } of registersOf(design)) {
      for (const pin of ["Q", "QN"].filter((one) => one in pins)) {
        const stage = { instance: name, cell, inputPin: "CK", outputPin: pin, edge: edgeOf(value) };
        walk({ name, net: pins[pin], value, isRegister: true }, [stage], pins[pin], value);
      }
    }
  }
  return paths;
}

/** Whether the pins in `mask`, at their values in `bits`, fix a cell's output. */
function forces(cell, bits, mask) {
  const outputs = Array.from({ length: 2 ** bits.length }, (_, row) =>
    CELLS[cell][2](...bitsOf(row, bits.length).map((bit, i) => ((mask >> i) & 1 ? bits[i] : bit))),
  );
  return new Set(outputs).size === 1;
}

const decisive = new Map();

/** Whether some of the other pins fix the output together with this one, and not without it. */
function isDecisive(cell, bits, pin) {
  const key = `${cell} ${bits} ${pin}`;
  if (!decisive.has(key)) {
    const masks = Array.from({ length: 2 ** bits.length }, (_, mask) => mask);
    decisive.set(
      key,
      masks.some((mask) => !forces(cell, bits, mask) && forces(cell, bits, mask | (1 << pin))),
    );
  }
  return decisive.get(key);
}

/** Functional sensitization of a path by one cycle's settled values, from its definition. */
export function isSensitized(design, { start, stages }, values) {
  if (values[start.net] !== start.value) return false;
  return stages.slice(start.isRegister ? 1 : 0).every(({ instance, inputPin, edge }) => {
    const gate = design.gates.find(({ name }) => name === instance);
    const bits = pinsOf(gate).map((pin) => values[gate.pins[pin]]);
    return (
      edgeOf(values[gate.pins.Y]) === edge && isDecisive(gate.cell, bits, pinsOf(gate).indexOf(inputPin))
    );
  });
}

/** When each net last moves as the sources go from `first` to `second`, with a transport delay for each gate. */
export function settlingTimes(design, first, second, delays) {
  const [before, after] = [settle(design, first), settle(design, second)];
  const changes = Object.fromEntries(
    Object.keys(after).map((net) => [net, before[net] === after[net] ? [] : [0]]),
  );
  for (const gate of logicOf(design)) {
    const nets = pinsOf(gate).map((pin) => gate.pins[pin]);
    const at = (time) =>
      CELLS[gate.cell][2](
        ...nets.map((net) => before[net] ^ (changes[net].filter((t) => t <= time).length & 1)),
      );
    const times = [-1, ...new Set(nets.flatMap((net) => changes[net]))].sort((a, b) => a - b);
    changes[gate.pins.Y] = times
      .filter((time, i) => i > 0 && at(time) !== at(times[i - 1]))
      .map((time) => time + delays[gate.name]);
  }
  return Object.fromEntries(Object.entries(changes).map(([net, times]) => [net, times.at(-1) ?? -Infinity]));
}

export const randomDelays = (design, random) =>
  Object.fromEntries(logicOf(design).map(({ name }) => [name, 1 + random.below(1000)]));
export const delayOf = ({ stages }, delays) =>
  stages.reduce((sum, { instance }) => sum + (delays[instance] ?? 0), 0);
