import { cellNamed } from "./cells.ts";
import { centreOf, CLOCK, extentOf, netsOf, type Netlist, type Pin } from "./netlist.ts";

const MOST_SINKS = 10;

/** From the flops up to the root. */
const CLOCK_LEVELS = [
  { name: "leaf", cell: "CLKBUF_X4", mostSinks: 20 },
  { name: "branch", cell: "CLKBUF_X8", mostSinks: 8 },
  { name: "root", cell: "CLKBUF_X8", mostSinks: Infinity },
];

/** Halves a set of pins across its longer side until every part is small enough. */
function neighbourhoods(pins: Pin[], mostPins: number): Pin[][] {
  if (pins.length <= mostPins) return [pins];
  const places = pins.map(({ instance }) => instance);
  const axis = extentOf(places, "x") > extentOf(places, "y") ? "x" : "y";
  const sorted = pins.toSorted((a, b) => a.instance[axis] - b.instance[axis]);
  const half = sorted.length >> 1;
  return [sorted.slice(0, half), sorted.slice(half)].flatMap((part) => neighbourhoods(part, mostPins));
}

/** Puts a buffer amid pins of one net, between them and that net, and returns its input. */
function insertBuffer(netlist: Netlist, sinks: Pin[], name: string, cellName: string): Pin {
  const nets = { A: sinks[0].instance.nets[sinks[0].pin], Y: `${name}_out` };
  const buffer = {
    name,
    cell: cellNamed(cellName),
    nets,
    ...centreOf(sinks.map(({ instance }) => instance)),
  };
  for (const { instance, pin } of sinks) instance.nets[pin] = nets.Y;
  netlist.instances.push(buffer);
  return { instance: buffer, pin: "A" };
}

export function bufferHighFanouts(netlist: Netlist): void {
  for (const { name, sinks } of netsOf(netlist)) {
    if (name === CLOCK || sinks.length <= MOST_SINKS) continue;
    for (const part of neighbourhoods(sinks, MOST_SINKS)) {
      const [block] = part[0].instance.name.split("/");
      insertBuffer(netlist, part, `${block}/buf${netlist.instances.length + 1}`, "BUF_X2");
    }
  }
}

/** The tree is balanced in pins but not in wire, so it has skew. */
export function buildClockTree(netlist: Netlist): void {
  let { sinks } = netsOf(netlist).find(({ name }) => name === CLOCK)!;
  for (const { name, cell, mostSinks } of CLOCK_LEVELS) {
    sinks = neighbourhoods(sinks, mostSinks).map((part, i) =>
      insertBuffer(netlist, part, `clock/${name}${i}`, cell),
    );
  }
}
