import type { Diagnostic } from "../../model/diagnostic.ts";
import { ranks } from "../../learn/statistics.ts";
import { listOf } from "../../model/words.ts";
import { outcomeOf } from "../table/outcome.ts";
import type { Oriented } from "./axes.ts";

export interface Sense {
  passMarks: string[];
  clockKind: "frequency" | "period";
  /** The marks count failing bits. */
  isCounted: boolean;
  /** How it was settled, as a sentence. */
  reason: string;
}

export const isUntested = (mark: string): boolean => /^(|n\/?a)$/i.test(mark);

/** A leaning this small is rounding error. */
const EVEN = 1e-9;
const HINT = 'Give a recipe with "passMarks", and with the "unit" of the clock.';

/** For each mark, how far its points lie towards high voltage and towards high clock values, in sum. */
function leanings({ voltagesV, clock, marks }: Oriented): Map<string, { voltage: number; clock: number }> {
  const centred = (values: number[]): number[] =>
    [...ranks(values)].map((rank) => (rank - (values.length + 1) / 2) / values.length);
  const [byVoltage, byClock] = [centred(voltagesV), centred(clock)];
  const sums = new Map<string, { voltage: number; clock: number }>();
  for (const [v, row] of marks.entries()) {
    for (const [c, mark] of row.entries()) {
      if (isUntested(mark)) continue;
      const sum = sums.get(mark) ?? { voltage: 0, clock: 0 };
      sums.set(mark, { voltage: sum.voltage + byVoltage[v], clock: sum.clock + byClock[c] });
    }
  }
  return sums;
}

/**
 * Tells passes from fails, and a frequency axis from a period axis where the file does not. High
 * voltage with a slow clock must pass, so the passing mark is the one that leans towards that corner.
 */
export function inferSense(
  grid: Oriented,
  knownKind?: Sense["clockKind"],
  stated?: string[],
): Sense | Diagnostic {
  const sums = leanings(grid);
  const marks = [...sums.keys()];
  const isCounted =
    marks.every((mark) => /^[\d.]+$/.test(mark) && mark !== ".") && marks.some((mark) => Number(mark) > 1);
  const towardsSlow = knownKind === undefined ? 0 : knownKind === "period" ? 1 : -1;
  const ease = (mark: string): number => sums.get(mark)!.voltage + towardsSlow * sums.get(mark)!.clock;
  const easiest = marks.reduce((best, mark) => (ease(mark) > ease(best) ? mark : best), marks[0]);

  const isWorded = marks.some((mark) => outcomeOf(mark) === "too-fast") || marks.every(outcomeOf);
  const known =
    stated ??
    (isCounted
      ? marks.filter((mark) => Number(mark) === 0)
      : isWorded
        ? marks.filter((mark) => outcomeOf(mark) === "too-fast")
        : undefined);
  if (!known && !(marks.length > 1 && ease(easiest) > EVEN)) {
    return { code: "shmoo.no-sense", message: "The grid does not show which mark is a pass.", hint: HINT };
  }
  const passMarks = known ?? [easiest];
  const present = passMarks.filter((mark) => sums.has(mark));
  const lean = present.reduce((sum, mark) => sum + sums.get(mark)!.clock, 0);
  if (!knownKind && Math.abs(lean) < EVEN) {
    return {
      code: "shmoo.no-unit",
      message: "Nothing says whether the clock axis is a frequency or a period.",
      hint: HINT,
    };
  }
  if (known && knownKind && present.reduce((sum, mark) => sum + ease(mark), 0) < -EVEN) {
    return {
      code: "shmoo.backwards",
      message: `The passes lie at low voltage and fast clocks, if the clock axis is a ${knownKind}.`,
      hint: HINT,
    };
  }
  const shown = (list: string[]): string =>
    listOf(
      list.map((mark) => `"${mark}"`),
      4,
    );
  const fails = marks.filter((mark) => !passMarks.includes(mark));
  const reason =
    isCounted && !stated
      ? "The cells count failing bits, so 0 is a pass."
      : `Pass: ${shown(passMarks) || "none"}. Fail: ${shown(fails) || "none"}.${known ? "" : " That is what the corner with high voltage and a slow clock shows."}`;
  return { passMarks, clockKind: knownKind ?? (lean > 0 ? "period" : "frequency"), isCounted, reason };
}
