import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import type { Die } from "../../../../src/model/silicon.ts";
import { drawByGate, gateEdge } from "./flaws.ts";
import type { TimedPath } from "./timed-paths.ts";

/** A resistive open, which adds the same delay to both edges at any voltage. */
export interface Defect {
  instance: string;
  extraPs: number;
}

/** How one die differs from the average. */
export interface Variation {
  /** Multiplies every delay. */
  scale: number;
  /** By `gateEdge`. Each varies once on a die, so paths that share gates vary together. */
  gates: Record<string, number>;
  defect?: Defect;
}

export type SimulatedDie = Required<Omit<Die, "site">> & Variation;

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
export const DEFECTIVE_ID = "22";
const OUTLIER_SCALE = 1.18;
const SCALE_PER_SQUARED_RADIUS = 0.008;
const DIE_SIGMA = 0.006;
const GATE_SIGMA = 0.05;

/** Some of the items, at random, in their own order. */
export function sample<Item>(items: Item[], count: number, random: Random): Item[] {
  const chosen = new Set(random.permutation(items.length).subarray(0, count));
  return items.filter((_, i) => chosen.has(i));
}

export function vary(paths: Path[], scale: number, random: Random, defect?: Defect): Variation {
  return { scale, gates: drawByGate(paths, GATE_SIGMA, random), defect };
}

/** The true shortest period of a path on a die. */
export function periodOn({ scale, gates, defect }: Variation, path: TimedPath): number {
  let [periodPs, defectPs] = [path.periodPs, 0];
  for (const { stage, delayPs } of path.gates) {
    periodPs += delayPs * gates[gateEdge(stage)];
    if (stage.instance === defect?.instance) defectPs += Math.sign(delayPs) * defect.extraPs;
  }
  return scale * periodPs + defectPs;
}

/** Ids run on from wafer to wafer, so that an id alone names a die. */
export function fabricate(paths: Path[], defect: Defect, random: Random): SimulatedDie[] {
  const places = WAFERS.flatMap((wafer) =>
    sample(SITES, DIES_PER_WAFER, random).map((site) => ({ ...wafer, ...site })),
  );
  return places.map(({ lot, wafer, scale, x, y }, i) => {
    const id = String(i + 1);
    const radial = SCALE_PER_SQUARED_RADIUS * (x ** 2 + y ** 2);
    const dieScale = random.normal(scale + radial, DIE_SIGMA) * (id === OUTLIER_ID ? OUTLIER_SCALE : 1);
    return {
      lot,
      wafer,
      id,
      x,
      y,
      ...vary(paths, dieScale, random, id === DEFECTIVE_ID ? defect : undefined),
    };
  });
}
