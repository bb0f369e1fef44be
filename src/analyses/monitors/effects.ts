import { countsIn, type CoverProblem } from "../../learn/cover/problem.ts";
import type { Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { MonitorSettings } from "../../model/monitors.ts";
import { countOf, listOf } from "../../model/words.ts";
import {
  familiesNamed,
  familySource,
  spectrumSource,
  weightedSources,
  type EffectFacts,
  type EffectSource,
} from "./effect-sources.ts";

export interface Effect extends EffectFacts {
  id: string;
}

/** The effects on some paths, as a problem whose sets are those paths and whose elements are the effects. */
export interface EffectSpace extends CoverProblem {
  effects: Effect[];
  warnings: Diagnostic[];
}

const CELL_EDGE = /^(cell:.*):(?:rise|fall)$/s;
/** A long run of risky cells would otherwise outweigh the rest by more than a solver can resolve. */
const HEAVIEST = 1e6;

/** The user's weights by feature id. Unless edges are effects, the weight of an edge goes to its cell. */
function weightsById(
  { weights, features }: MonitorSettings,
  paths: Path[],
): Map<string, { key: string; weight: number }> {
  const cells = new Set(paths.flatMap(({ stages }) => stages.map(({ cell }) => cell)));
  const byId = new Map<string, { key: string; weight: number }>();
  for (const [key, weight] of weights) {
    const wholeCell = features.includes("cell") ? undefined : CELL_EDGE.exec(key)?.[1];
    const id = cells.has(key) ? `cell:${key}` : (wholeCell ?? key);
    if (weight >= (byId.get(id)?.weight ?? 0)) byId.set(id, { key, weight });
  }
  return byId;
}

function weightWarnings(weights: ReturnType<typeof weightsById>, effects: Effect[]): Diagnostic[] {
  const known = new Set(effects.flatMap(({ id, factors }) => [id, ...factors]));
  const strangers = [...weights].flatMap(([id, { key }]) => (known.has(id) ? [] : key));
  const widened = [...weights].flatMap(([id, { key }]) =>
    known.has(id) && id !== key && CELL_EDGE.test(key) ? key : [],
  );
  const unmatched = {
    code: "weights.unmatched",
    message: `${countOf(strangers.length, "risk weight")} of ${weights.size} matched nothing on the candidate paths: ${listOf(strangers)}.`,
    hint: `Use a cell's name, or a feature id such as ${effects.at(-1)!.id}.`,
  };
  if (strangers.length > 0 && strangers.length === weights.size) throw new InputError(unmatched);
  const bothEdges = {
    code: "weights.both-edges",
    message: `A weight on an edge was given to its whole cell: ${listOf(widened)}.`,
    hint: "To tell the edges apart, cover cell edges too (--features cell).",
  };
  return [...(strangers.length > 0 ? [unmatched] : []), ...(widened.length > 0 ? [bothEdges] : [])];
}

function collect(
  paths: Path[],
  sources: EffectSource[],
): { effects: Effect[]; sets: Int32Array[]; yields: number[] } {
  const effects: Effect[] = [];
  const indexOf = new Map<string, number>();
  const yields = sources.map(() => 0);
  const sets = paths.map((path) => {
    const found = new Set<number>();
    sources.forEach((source, s) =>
      source(path, (id, facts) => {
        if (!indexOf.has(id)) indexOf.set(id, effects.push({ id, ...facts() }) - 1);
        found.add(indexOf.get(id)!);
        yields[s]++;
      }),
    );
    return Int32Array.from(found);
  });
  return { effects, sets, yields };
}

/** An effect that fewer than `repeats` paths cross needs only those. */
export function effectSpace(paths: Path[], settings: MonitorSettings): EffectSpace {
  const families = familiesNamed(settings.features);
  const byId = weightsById(settings, paths);
  const { effects, sets, yields } = collect(paths, [
    ...families.map((family) => familySource(family, paths, settings)),
    spectrumSource(settings.order),
    ...weightedSources(new Set(byId.keys())),
  ]);
  if (effects.length === 0) {
    throw new InputError({
      code: "monitors.no-stages",
      message: "These paths have no stages, so there is nothing to cover.",
      hint: "Import a timing report that lists the cells of each path.",
    });
  }
  const absent = families.filter((_, f) => yields[f] === 0);
  const weightOf = ({ id, factors }: Effect): number =>
    byId.get(id)?.weight ?? factors.reduce((product, factor) => product * (byId.get(factor)?.weight ?? 1), 1);
  const weights = Float64Array.from(effects, (effect) => Math.min(weightOf(effect), HEAVIEST));
  if (weights.every((weight) => weight === 0)) {
    throw new InputError({
      code: "weights.all-zero",
      message: "Every feature has weight 0.",
      hint: "Give some cells a weight above 0.",
    });
  }
  return {
    effects,
    sets,
    weights,
    needs: countsIn(sets, effects.length).map((holders) => Math.min(holders, settings.repeats)),
    warnings: [
      ...absent.map(({ title, needs }) => ({
        code: "monitors.family-absent",
        message: `"${title}" adds nothing to cover: it needs ${needs}.`,
      })),
      ...weightWarnings(byId, effects),
    ],
  };
}

/** For each effect, how many of the chosen paths cross it. */
export function crossings({ sets, weights }: CoverProblem, chosen: number[]): Int32Array {
  return countsIn(
    chosen.map((path) => sets[path]),
    weights.length,
  );
}

/** The share of the effects that are crossed as often as they need. */
export function coverageOf(space: CoverProblem, chosen: number[]): number {
  return crossings(space, chosen).filter((count, e) => count >= space.needs[e]).length / space.needs.length;
}
