import type { Cause } from "../../model/causes.ts";
import { listOf } from "../../model/words.ts";

const DERATE = "Until then, time the design with the exported derates.";
const EXTRACTION = "Compare the extraction's resistance and capacitance with this lot's test structures";

/** Where to look for the physical reason, by family. The data shows only that the delay is off. */
const CHECKS = new Map([
  ["cell", `Simulate the cell from its extracted layout, and compare with its Liberty tables. ${DERATE}`],
  [
    "vt",
    `Compare this flavour's transistors in the lot's process monitors with the corner that was timed. ${DERATE}`,
  ],
  [
    "instance",
    "Inspect this gate's layout, supply and output net, then probe it or send it for failure analysis.",
  ],
  [
    "pair",
    "Simulate the two cells together, with the real waveform and wire between them. A derate cannot express this.",
  ],
  [
    "load",
    "Check that the cell's Liberty tables reach these loads, and simulate it there. Extend the tables, or limit the load.",
  ],
  ["location", "Lay this place over the supply-drop, temperature and metal-density maps of the die."],
  ["wire", `${EXTRACTION}. ${DERATE}`],
  ["layer", `${EXTRACTION} for this layer.`],
  ["metal", `${EXTRACTION} for the layers of these nets.`],
  ["via", "Compare the extraction's via resistance with this lot's via chains."],
  ["span", `${EXTRACTION} for long wires.`],
  [
    "coupling",
    "Time these paths again with crosstalk analysis, and check which neighbours switch in their tests.",
  ],
  [
    "clock",
    "Compare the clock tree's delays to the launch and capture flops of these paths with a simulation.",
  ],
  ["margin", "Review the clock uncertainty and the derates of the timing run against this size."],
]);
const OTHER_CHECK = "Find what the paths with a high value of this have in common in the layout.";

export function pathList(paths: number[]): string {
  return `${paths.length === 1 ? "path" : "paths"} ${listOf(paths.map(String), 4)}`;
}

/** Doubt about which cause it is comes before any work on the design. */
function settleFirst({ alternatives }: Cause): string | undefined {
  if (alternatives.length === 0) return undefined;
  const separable = alternatives.find(({ separatingPaths }) => separatingPaths.length > 0);
  return separable
    ? `First measure ${pathList(separable.separatingPaths)}, to tell it from ${separable.title}.`
    : "No path in the timing report tells it from its alternatives, so check them as well.";
}

export function nextStep(cause: Cause): string {
  const varying = cause.consistency.filter(({ verdict }) => verdict === "varies").map(({ across }) => across);
  return [
    settleFirst(cause),
    CHECKS.get(cause.family) ?? OTHER_CHECK,
    varying.length > 0 && `Its size varies by ${listOf(varying)}: find what differs between them.`,
  ]
    .filter(Boolean)
    .join(" ");
}
