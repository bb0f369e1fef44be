import type { Random } from "../../../../src/learn/random.ts";
import { bufferHighFanouts, buildClockTree } from "./buffering.ts";
import { defText } from "./def.ts";
import { extract } from "./extraction.ts";
import { netsOf } from "./netlist.ts";
import { dieSide, legalise, place } from "./placement.ts";
import { route } from "./routing.ts";
import { sizeForLoad, speedUpCriticalGates } from "./sizing.ts";
import { spefText } from "./spef.ts";
import { synthesise } from "./synthesis.ts";
import type { Circuit } from "./timing.ts";
import { verilogText } from "./verilog.ts";

/** From RTL to an extracted layout: the text of each file, by its name. */
export function designFiles(random: Random): Circuit & { "layout.def": string } {
  const netlist = synthesise();
  const side = dieSide(netlist);
  place(netlist, side, random);
  bufferHighFanouts(netlist);
  sizeForLoad(netlist);
  speedUpCriticalGates(netlist);
  buildClockTree(netlist);
  legalise(netlist.instances, side);
  const nets = route(netsOf(netlist));
  return {
    "netlist.v": verilogText(netlist),
    "parasitics.spef": spefText(netlist.instances, nets, extract(nets)),
    "layout.def": defText(netlist, nets, side),
  };
}
