import type { Circuit } from "../../circuit/logic/circuit.ts";
import { generatePatterns } from "../../circuit/sat/generate-patterns.ts";
import type { ConeSettings } from "../../model/cone.ts";
import type { Path } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Progress } from "../../model/progress.ts";
import { countOf } from "../../model/words.ts";
import type { Vectors } from "./cycle.ts";

/** The slowest paths of a design are often false, so batches grow from this until one has a pattern. */
const FIRST_BATCH = 4;
const LARGEST_BATCH = 64;

/** A pattern that sensitizes the first of these paths that can have one. */
export async function generateVectors(
  circuit: Circuit,
  paths: Path[],
  { launch, hold, seed }: ConeSettings,
  progress: Progress,
): Promise<{ vectors: Vectors; path: Path }> {
  let firstReason: string | undefined;
  for (
    let start = 0, size = FIRST_BATCH;
    start < paths.length;
    start += size, size = Math.min(2 * size, LARGEST_BATCH)
  ) {
    progress("Generating a pattern", start / paths.length);
    const batch = paths.slice(start, start + size);
    const { set, targets } = await generatePatterns(circuit, batch, { count: 1, launch, hold, seed });
    const found = targets.findIndex(({ patterns }) => patterns.length > 0);
    if (found >= 0)
      return {
        vectors: { ...set.patterns[targets[found].patterns[0]], inputs: set.inputs, hold },
        path: batch[found],
      };
    firstReason ??= targets[0].reason;
  }
  const subject =
    paths.length === 1 ? `path ${paths[0].number}` : `any of ${countOf(paths.length, "setup path")}`;
  throw new InputError({
    code: "cone.cannot-generate",
    message: `No pattern can be generated for ${subject}. ${firstReason ?? ""}`.trim(),
    hint: "Choose another path, or give the pattern that failed.",
  });
}
