// The defects that one die might have: a flat extra delay at a gate, on both edges or on one.
import { Crossings, type Crossing } from "../../features/crossings.ts";
import { instance } from "../../features/instance.ts";
import { criticalT } from "../../learn/regression/distributions.ts";
import type { Candidate } from "../../learn/regression/stepwise.ts";
import type { DesignStage } from "../../model/design.ts";
import type { Edge } from "../../model/timing.ts";
import { LEAST_SUPPORT } from "./candidate.ts";
import type { PathMeans } from "./path-means.ts";

/** The chance that pure noise gives any defect at one condition. */
const FALSE_ALARM = 0.01;
/** Real variation has longer tails than the model's, so an extra delay below this share of a path is no defect. */
const LEAST_DEFECT_SHARE = 0.005;
/** A defect on one edge alone must add this to its z. */
const EDGE_HANDICAP = 0.3;

/** Its column counts the times that each path crosses the gate, so its coefficient is in picoseconds. */
export interface GateCandidate extends Candidate<GateCandidate> {
  id: string;
  stage: DesignStage;
  edge?: Edge;
}

export function gateCandidates({ paths, typicalPs, dieCount }: PathMeans): GateCandidate[] {
  const crossings = Crossings.of(paths);
  const countsOn = (edge?: Edge): Map<string, GateCandidate["column"]> =>
    crossings.columns(instance, ({ stage, sign }: Crossing) => (!edge || stage.edge === edge ? sign : 0));
  const [both, rise, fall] = [countsOn(), countsOn("rise"), countsOn("fall")];
  // Gates in series are one test, and only a slow one counts, so the test is one-sided.
  const tests = new Set(
    Array.from(
      both.values(),
      ({ index }) => `${index.length} ${index.reduce((sum, row) => sum + row * row, 0)}`,
    ),
  );
  const threshold = criticalT((2 * FALSE_ALARM) / dieCount / Math.max(tests.size, 1), paths.length - 3);
  const least = LEAST_DEFECT_SHARE * typicalPs;
  return [...both]
    .flatMap(([id, column]): GateCandidate[] => {
      const whole = {
        id,
        key: id,
        column,
        threshold,
        least,
        stage: crossings.classesOf(instance).get(id)![0].stage,
      };
      if (!rise.has(id) || !fall.has(id)) return [whole];
      const onEdge = { ...whole, threshold: threshold + EDGE_HANDICAP };
      return [
        whole,
        { ...onEdge, edge: "rise", column: rise.get(id)! },
        { ...onEdge, edge: "fall", column: fall.get(id)! },
      ];
    })
    .filter(({ column }) => column.index.length >= LEAST_SUPPORT);
}
