import { readdirSync, readFileSync } from "node:fs";
import { runTool } from "../tool.ts";
import { cellNamed, CELLS, isFlop } from "./cells.ts";
import { NOMINAL } from "./corners.ts";
import { libertyText } from "./liberty.ts";
import { TOP, type Instance, type Netlist, type Port } from "./netlist.ts";

/** The part of Yosys's JSON that we read. A bit is a net's number. */
interface Module {
  ports: Record<string, { direction: Port["direction"]; bits: number[] }>;
  cells: Record<string, { type: string; connections: Record<string, number[]> }>;
}

const RTL = new URL("../rtl/", import.meta.url);

// Blocks are mapped before they are flattened, so that every gate keeps its block's name.
const SCRIPT = `
read_verilog rtl.v
synth -top ${TOP} -nofsm
dfflegalize -cell $_DFF_P_ x
splitnets
rename -wire t:$_DFF_P_
dfflibmap -liberty cells.lib
abc -liberty cells.lib -script +strash;&get,-n;&dch;&nf;&put
flatten
opt_clean -purge
write_json mapped.json
`;

/** Maps the RTL to the weakest standard-threshold cells. Nothing is placed yet. */
export function synthesise(): Netlist {
  const cells = CELLS.filter(
    ({ kind, drive, drives, vt }) => kind !== "CLKBUF" && drive === drives[0] && vt === "SVT",
  );
  const rtl = readdirSync(RTL).map((file) => readFileSync(new URL(file, RTL), "utf8"));
  const inputs = { "rtl.v": rtl.join("\n"), "cells.lib": libertyText(NOMINAL, {}, cells), "map.ys": SCRIPT };
  return toNetlist(JSON.parse(runTool(["yosys", "-q", "map.ys"], inputs, "mapped.json")).modules[TOP]);
}

/** Yosys's `crc.remainder[3]$_DFF_P_` becomes `crc/remainder_reg_3`, and a gate `crc/g12`. */
function instanceName(yosysName: string, flop: boolean, serial: number): string {
  const [, block, signal, bit] = /^(?:\$flatten\\)?(\w+)\.(\w*)(?:\[(\d+)\])?/.exec(yosysName)!;
  return flop ? `${block}/${signal}_reg${bit ? `_${bit}` : ""}` : `${block}/g${serial}`;
}

function toNetlist(module: Module): Netlist {
  const netNames = new Map<number, string>();
  const ports = Object.entries(module.ports).flatMap(([bus, { direction, bits }]) =>
    bits.map((bit, i): Port => {
      const name = bits.length > 1 ? `${bus}[${i}]` : bus;
      netNames.set(bit, name);
      return { name, direction, x: 0, y: 0 };
    }),
  );
  const mapped = Object.entries(module.cells).map(([yosysName, { type, connections }], i) => {
    const cell = cellNamed(type);
    const name = instanceName(yosysName, isFlop(cell), i + 1);
    const [output] = connections[cell.output];
    if (!netNames.has(output))
      netNames.set(output, isFlop(cell) ? name.replace("_reg", "") : name.replace("/g", "/n"));
    return { name, cell, connections };
  });
  const instances = mapped.map(({ name, cell, connections }): Instance => {
    const nets = [...cell.inputs, cell.output].map((pin) => {
      const net = netNames.get(connections[pin][0]);
      if (net === undefined) throw new Error(`${name}/${pin} is constant, and the library has no tie cell.`);
      return [pin, net];
    });
    return { name, cell, nets: Object.fromEntries(nets), x: 0, y: 0 };
  });
  return { instances, ports };
}
