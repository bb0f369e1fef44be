import { arcsInto, pinOf } from "../../circuit/delay/arcs.ts";
import { isOutput, type TimedNet } from "../../circuit/delay/graph.ts";
import type { Edits } from "../../circuit/delay/loads.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { ClockLimit, Retiming, WhatIf } from "../../model/retime.ts";
import { countOf, fixed, listOf, percent, signed } from "../../model/words.ts";
import type { Hop } from "./time-path.ts";

type Result = Pick<Retiming, "paths" | "agreement" | "changed" | "clocks">;

/** Beyond this, the library is unlikely to be the one that the report was timed with. */
const POOR_AGREEMENT = 0.05;

function subjectOf({ swaps, loads, applyCauses }: WhatIf): string | undefined {
  const parts = [
    swaps.length > 0 &&
      (swaps.length === 1 ? `${swaps[0].instance} as ${swaps[0].cell}` : `${swaps.length} swaps`),
    loads.length > 0 &&
      (loads.length === 1
        ? `${signed(loads[0].addedFf)} fF on ${loads[0].net}`
        : `${loads.length} changed loads`),
    applyCauses && "the learned causes",
  ].filter((part) => part !== false);
  return parts.length > 0 ? listOf(parts) : undefined;
}

function frequencyWords([limit, ...others]: ClockLimit[], isChanged: boolean): string {
  if (!limit) return "";
  const { clock, corner, before, after } = limit;
  const [from, to] = [fixed(before.mhz), fixed(after.mhz)];
  const subject = others.length > 0 ? `Fmax of ${clock}${corner ? ` at ${corner}` : ""}` : "Fmax";
  const value =
    from === to
      ? `${isChanged ? "stays at" : "is"} ${to} MHz`
      : `goes from ${from} to ${to} MHz (${signed(100 * (after.mhz / before.mhz - 1), 2)}%)`;
  return ` ${subject} ${value}, ${before.path === after.path ? "" : "now "}set by path ${after.path} (${after.basis}).`;
}

export function headlineOf(whatIf: WhatIf, { paths, agreement, changed, clocks }: Result): string {
  if (!agreement) return `None of the ${countOf(paths.length, "path")} can be re-timed from these files.`;
  const subject = subjectOf(whatIf);
  if (subject === undefined) {
    const within = percent(agreement.error99, agreement.error99 < 0.01 ? 2 : 1);
    const count = agreement.paths < paths.length ? `${fixed(agreement.paths, 0)} of ` : "";
    return `Re-timed from Liberty, 99% of ${count}${countOf(paths.length, "path")} are within ${within} of the report.${frequencyWords(clocks, false)}`;
  }
  const changesPs = changed.map(({ beforePs, afterPs }) => afterPs - beforePs).sort((a, b) => a - b);
  const range = [...new Set([changesPs[0], changesPs.at(-1)].map((ps = 0) => signed(ps)))].join(" to ");
  const effect =
    changed.length === 0
      ? "no reported path changes"
      : `${countOf(changed.length, "path changes", "paths change")} by ${range} ps`;
  return `With ${subject}, ${effect}.${frequencyWords(clocks, true)}`;
}

/** What the calculation had to take from the report or leave out, for want of a file. */
export function unseenIn(hops: Hop[], { cells }: Edits): string[] {
  const nets = [...new Set(hops.map(({ output }) => output.net))];
  const unextracted = nets.filter(({ parasitics }) => !parasitics).length;
  const isPartial = nets.some(
    ({ isWhole, terminals }) => !isWhole || terminals.some(({ gate }) => !gate.cellName),
  );
  const unplaced = [...cells.keys()].filter(({ cell, pins }) =>
    cell!.pins.some(({ name }) =>
      arcsInto(cell!, name, "rise").some(({ from, kind }) => kind === "logic" && !pins.has(from)),
    ),
  );
  return [
    unextracted > 0 &&
      `${fixed(unextracted, 0)} of ${countOf(nets.length, "net")} have no SPEF: their loads and wire delays are the report's.`,
    isPartial &&
      "Without a netlist, gates on no reported path are not seen: they cannot be swapped, and a change of slew does not pass through them. The slews that they give to side inputs are inferred from the report.",
    unplaced.length > 0 &&
      `No file shows what drives some inputs of ${listOf(unplaced.map(({ name }) => name))}, so those drivers keep their load.`,
    "Only reported paths are timed, and the clock tree is left as it is. Another path may set Fmax.",
  ].filter((sentence) => sentence !== false);
}

export function warningsAbout({ paths, agreement }: Result, { cells, addedFf }: Edits): Diagnostic[] {
  const untimed = paths.length - (agreement?.paths ?? 0);
  const outputs = [...cells.keys()].flatMap(({ pins }) =>
    [...pins.values()].filter(isOutput).map(({ net }) => net),
  );
  const clockNets = [...outputs, ...addedFf.keys()].filter(feedsClockPins);
  return [
    agreement &&
      agreement.error99 > POOR_AGREEMENT && {
        code: "retime.disagrees",
        message: `Re-timed delays differ from the report's by up to ${percent(agreement.error99)} on 99% of the paths, so changes may be as far off.`,
        hint: "Import the Liberty and SPEF of the report's corner, or say which library that is (`slackscope corners`).",
      },
    untimed > 0 &&
      cells.size + addedFf.size > 0 && {
        code: "retime.left-out",
        message: `${countOf(untimed, "path")} cannot be re-timed, and Fmax takes them as unchanged.`,
      },
    clockNets.length > 0 && {
      code: "retime.clock-tree",
      message: `${listOf(clockNets.map(({ name }) => name))}: this is part of the clock tree, whose delay is not re-timed.`,
      hint: "Try this change in the timing tool.",
    },
  ].filter((warning) => typeof warning === "object");
}

/** Directly, or through buffers and inverters. */
function feedsClockPins(net: TimedNet): boolean {
  const reach = new Set([net]);
  for (const { terminals } of reach) {
    for (const { gate, pin } of terminals) {
      if (pinOf(gate.cell, pin)?.isClock) return true;
      if (gate.cell?.pins.length !== 2) continue;
      for (const terminal of gate.pins.values()) if (isOutput(terminal)) reach.add(terminal.net);
    }
  }
  return false;
}
