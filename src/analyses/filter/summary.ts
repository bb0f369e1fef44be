import type { Circuit } from "../../circuit/logic/circuit.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Doubt, FilterResult, FrameCount, Removal } from "../../model/filter.ts";
import { countOf, fixed, listOf, percent } from "../../model/words.ts";

export type Verdict =
  | { kind: "kept" }
  | { kind: "removed"; frames: number; needs: string[] }
  | { kind: "undecided"; reason: string };

export function countVerdicts(verdicts: Map<number, Verdict>): Omit<FrameCount, "frames"> {
  const counts = { kept: 0, removed: 0, undecided: 0 };
  for (const { kind } of verdicts.values()) counts[kind]++;
  return counts;
}

function sentenceOf(needs: string[], frames: number): string {
  const subject = needs.length > 1 ? "these cannot hold together" : "that cannot be";
  const when = frames > 0 ? ` after ${countOf(frames, "earlier cycle")}` : "";
  return `Needs ${listOf(needs, Infinity)}; ${subject}${when}.`;
}

function groups(verdicts: [number, Verdict][]): { removals: Removal[]; doubts: Doubt[] } {
  const removals: Removal[] = [];
  const doubts: Doubt[] = [];
  const alike = [...Map.groupBy(verdicts, ([, verdict]) => JSON.stringify(verdict)).values()];
  for (const group of alike.sort((a, b) => b.length - a.length)) {
    const [paths, verdict] = [group.map(([path]) => path), group[0][1]];
    if (verdict.kind === "undecided") doubts.push({ paths, reason: verdict.reason });
    if (verdict.kind === "removed") {
      const { frames, needs } = verdict;
      removals.push({ paths, frames, needs, sentence: sentenceOf(needs, frames) });
    }
  }
  return { removals, doubts };
}

function headlineOf({ frames, kept, removed, undecided }: FrameCount): string {
  const total = kept + removed + undecided;
  const when = frames > 0 ? `after ${countOf(frames, "earlier cycle")}` : "from any state";
  if (undecided === total) return `None of the ${countOf(total, "path")} could be decided, so all stay.`;
  const found =
    removed === 0
      ? `None of the ${countOf(total, "path")} is shown to be false ${when}.`
      : `${fixed(removed, 0)} of ${countOf(total, "path")} (${percent(removed / total, 1)}) cannot be exercised ${when}.`;
  return undecided > 0
    ? `${found} ${countOf(undecided, "is undecided and stays", "are undecided and stay")}.`
    : found;
}

function warningsOf(
  { netNames }: Circuit,
  loops: Net[],
  doubts: Doubt[],
  { undecided }: FrameCount,
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  if (loops.length > 0) {
    const names = [...new Set(loops)].map((net) => netNames[net]);
    warnings.push({
      code: "netlist.loop",
      message: `Combinational loops were cut at ${listOf(names)}, which can then take any value.`,
    });
  }
  if (undecided > 0) {
    warnings.push({
      code: "filter.undecided",
      message: `${countOf(undecided, "path is", "paths are")} undecided. Path ${doubts[0].paths[0]}: ${doubts[0].reason}`,
      hint: "Undecided paths stay. Check that the netlist and Liberty files are those that the report was made from.",
    });
  }
  return warnings;
}

export function summarise(
  circuit: Circuit,
  loops: Net[],
  verdicts: Map<number, Verdict>,
  byFrames: FrameCount[],
): FilterResult {
  const inOrder = [...verdicts].sort(([a], [b]) => a - b);
  const pathsOf = (wanted: Verdict["kind"]): number[] =>
    inOrder.flatMap(([path, { kind }]) => (kind === wanted ? path : []));
  const { removals, doubts } = groups(inOrder);
  const last = byFrames.at(-1)!;
  return {
    headline: headlineOf(last),
    frames: last.frames,
    kept: pathsOf("kept"),
    removed: pathsOf("removed"),
    undecided: pathsOf("undecided"),
    byFrames,
    removals,
    doubts,
    circuit: {
      top: circuit.name,
      gates: circuit.gates.length,
      registers: circuit.registers.length,
      blackBoxes: Array.from(circuit.blackBoxes, ([cell, count]) => ({ cell, count })).sort(
        (a, b) => b.count - a.count,
      ),
    },
    warnings: warningsOf(circuit, loops, doubts, last),
  };
}
