import { linkCircuit } from "../../circuit/logic/link.ts";
import { generatePatterns } from "../../circuit/sat/generate-patterns.ts";
import type { Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { PatternFile } from "../../model/patterns.ts";
import type { Progress } from "../../model/progress.ts";
import type { Source } from "../../model/source.ts";
import type { PatternSettings } from "../../model/speedpaths.ts";
import { countOf, listOf } from "../../model/words.ts";

export interface NextPatterns {
  set: PatternFile;
  /** The `n` in the `rn_` that every name starts with. */
  batch: number;
  /** The targets that got no pattern. */
  without: { path: number; reason: string }[];
  warnings: Diagnostic[];
}

const NO_TARGETS: Diagnostic = {
  code: "patterns.no-targets",
  message: "The project has no setup path to target.",
  hint: "Import a timing report.",
};

/** One more than any batch that the project has vectors or results of, so that no name comes twice. */
function nextBatch(sources: Source[]): number {
  const names = sources.flatMap(({ patterns, tester }) => [
    ...(patterns?.patterns.map(({ name }) => name) ?? []),
    ...(tester?.tests.map(({ label }) => label) ?? []),
  ]);
  return 1 + names.reduce((most, name) => Math.max(most, Number(/^r(\d{1,6})_/.exec(name)?.[1] ?? 0)), 0);
}

/** Patterns that target `paths`. Each batch draws its own, so the same target meets other bystanders. */
export async function nextPatterns(
  sources: Source[],
  paths: Path[],
  settings: PatternSettings,
  progress?: Progress,
): Promise<NextPatterns> {
  const { circuit, warnings } = linkCircuit(sources);
  const batch = nextBatch(sources);
  const seed = Math.imul(settings.seed, 65_537) + batch;
  const { set, targets } = await generatePatterns(circuit, paths, { ...settings, seed }, progress);
  const without = targets.flatMap(({ path, reason }) => (reason === undefined ? [] : { path, reason }));
  const hint =
    settings.launch === "launch-on-capture"
      ? "If the flops can be loaded with any second vector, choose enhanced scan (--launch enhanced-scan)."
      : "ATPG may find a non-robust test for the exported targets.";
  const misses = [...Map.groupBy(without, ({ reason }) => reason)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const shortfall = {
    code: "patterns.untestable",
    message: `${without.length} of ${countOf(paths.length, "target")} got no pattern. ${misses
      .slice(0, 2)
      .map(([reason, group]) => `Path ${listOf(group.map(({ path }) => `${path}`))}: ${reason}`)
      .join(" ")}`,
    hint,
  };
  if (set.patterns.length === 0) throw new InputError(paths.length > 0 ? shortfall : NO_TARGETS);
  const patterns = set.patterns.map((pattern) => ({ ...pattern, name: `r${batch}_${pattern.name}` }));
  return {
    set: { inputs: set.inputs, hold: settings.hold, patterns },
    batch,
    without,
    warnings: [...warnings, ...(without.length > 0 ? [shortfall] : [])],
  };
}
