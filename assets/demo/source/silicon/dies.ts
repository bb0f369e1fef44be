import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import type { Die } from "../../../../src/model/silicon.ts";
import { plantedPs, type Planted } from "./causes.ts";

export interface SimulatedDie extends Required<Omit<Die, "site">> {
  /** The true shortest period of every path, in the report's order. */
  periodsPs: number[];
}

/** A scale multiplies every delay. */
const WAFERS = [
  { lot: "A17", wafer: "1", scale: 0.975 },
  { lot: "A17", wafer: "2", scale: 0.985 },
  { lot: "B42", wafer: "1", scale: 1.005 },
  { lot: "B42", wafer: "2", scale: 1.015 },
];
/** Five by five without the corners. */
const SITES = [-2, -1, 0, 1, 2]
  .flatMap((y) => [-2, -1, 0, 1, 2].map((x) => ({ x, y })))
  .filter(({ x, y }) => Math.abs(x * y) < 4);
const DIES_PER_WAFER = 15;

export const OUTLIER_ID = "38";
const OUTLIER_SCALE = 1.18;
const SCALE_PER_SQUARED_RADIUS = 0.008;
const DIE_SIGMA = 0.006;
const GATE_SIGMA = 0.05;

/** Some of the items, at random, in their own order. */
export function sample<Item>(items: Item[], count: number, random: Random): Item[] {
  const chosen = new Set(random.permutation(items.length).subarray(0, count));
  return items.filter((_, i) => chosen.has(i));
}

/** Each gate and edge varies once on a die, so paths that share gates vary together. */
function randomVariationPs(paths: Path[], random: Random): number[] {
  const variations = new Map<string, number>();
  return paths.map(({ stages }) =>
    stages.reduce((sum, { instance, edge, cellPs }) => {
      const gate = `${instance} ${edge}`;
      if (!variations.has(gate)) variations.set(gate, random.normal(0, GATE_SIGMA));
      return sum + cellPs * variations.get(gate)!;
    }, 0),
  );
}

/** Ids run on from wafer to wafer, so that an id alone names a die. */
export function fabricate(paths: Path[], planted: Planted, random: Random): SimulatedDie[] {
  const systematicPs = paths.map((path) => path.predictedPs! + plantedPs(planted, path));
  const places = WAFERS.flatMap((wafer) =>
    sample(SITES, DIES_PER_WAFER, random).map((site) => ({ ...wafer, ...site })),
  );
  return places.map(({ lot, wafer, scale, x, y }, i) => {
    const id = String(i + 1);
    const radial = SCALE_PER_SQUARED_RADIUS * (x ** 2 + y ** 2);
    const dieScale = random.normal(scale + radial, DIE_SIGMA) * (id === OUTLIER_ID ? OUTLIER_SCALE : 1);
    const periodsPs = randomVariationPs(paths, random).map(
      (ps, path) => dieScale * (systematicPs[path] + ps),
    );
    return { lot, wafer, id, x, y, periodsPs };
  });
}
