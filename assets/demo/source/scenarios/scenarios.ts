import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import { LOW, NOMINAL, REDUCED, SIGN_OFF, typicalAt, type Corner } from "../design/corners.ts";
import { sample } from "../silicon/dies.ts";
import { cellEdge } from "../silicon/flaws.ts";

type Causes = Record<string, number>;

/** One way in which silicon differs from its timing report. */
export interface Scenario {
  /** The corner of the report, whose library the user always has. */
  report: Corner;
  otherLibraries: Corner[];
  tested: Corner[];
  /** Chooses what is wrong, given the measured paths. */
  causes(paths: Path[], random: Random): Causes;
  /** The causes act only at the low corner. */
  atLowVoltage: boolean;
  /** The deviation of the library's errors. */
  spread: number;
  /** The delay that a defect adds to one gate of one die, as a share of the mean path's. */
  defect: number;
  /** The share of tests that measure another path than they name. */
  mislabelled: number;
  paths: number;
  dies: number;
}

/** The keys, in order, that from `least` to `most` of the paths have. */
export function keysOnPaths(
  paths: Path[],
  keysOf: (path: Path) => string[],
  least: number,
  most: number,
): string[] {
  const uses = Map.groupBy(
    paths.flatMap((path) => [...new Set(keysOf(path))]),
    (key) => key,
  );
  return [...uses].flatMap(([key, { length }]) => (length >= least && length <= most ? key : [])).sort();
}

/** Enough paths have these to show them, and enough lack them to tell them from the die's speed. */
function widespread(paths: Path[], keysOf: (path: Path) => string[]): string[] {
  return keysOnPaths(paths, keysOf, 25, 0.6 * paths.length);
}

/** Cell edges that are 15% to 35% slow. One with fewer than three instances could as well be a slow gate. */
function slowCells(count: number): Scenario["causes"] {
  return (paths, random) => {
    const stages = Map.groupBy(
      paths.flatMap((path) => path.stages),
      cellEdge,
    );
    const ids = widespread(paths, (path) => path.stages.map(cellEdge)).filter(
      (id) => new Set(stages.get(id)!.map(({ instance }) => instance)).size >= 3,
    );
    return Object.fromEntries(sample(ids, count, random).map((id) => [id, 0.15 + 0.2 * random.uniform()]));
  };
}

function slowClockLeaf(paths: Path[], random: Random): Causes {
  const leaves = widespread(paths, ({ launch }) => [launch!.stages!.at(-1)!.instance]);
  return { [`instance:${leaves[random.below(leaves.length)]}`]: 0.4 };
}

const none = (): Causes => ({});

const EDITED: Scenario = {
  report: NOMINAL,
  otherLibraries: [],
  tested: [NOMINAL],
  causes: slowCells(4),
  atLowVoltage: false,
  spread: 0,
  defect: 0,
  mislabelled: 0,
  paths: 2000,
  dies: 20,
};
const SIGNED_OFF = { ...EDITED, report: SIGN_OFF, otherLibraries: [NOMINAL, REDUCED, LOW] };
const THREE_VOLTAGES = { ...EDITED, otherLibraries: [REDUCED, LOW] };

/** The README beside the demo's files describes each. */
export const SCENARIOS: Record<string, Scenario> = {
  edited: EDITED,
  dense: { ...EDITED, spread: 0.03 },
  "dense-none": { ...EDITED, spread: 0.03, causes: none },
  signoff: SIGNED_OFF,
  "signoff-none": { ...SIGNED_OFF, causes: none },
  "one-library": { ...SIGNED_OFF, otherLibraries: [], causes: none },
  between: { ...THREE_VOLTAGES, tested: [typicalAt(0.76)] },
  "low-voltage": {
    ...THREE_VOLTAGES,
    tested: [NOMINAL, REDUCED, LOW],
    causes: slowCells(2),
    atLowVoltage: true,
  },
  wires: { ...EDITED, causes: () => ({ "wire-capacitance": 0.25 }) },
  clock: { ...EDITED, causes: slowClockLeaf },
  setup: { ...EDITED, causes: () => ({ "setup:DFF_X1:fall": 12 }) },
  "one-die": { ...EDITED, causes: none, defect: 0.06 },
  mislabelled: { ...EDITED, mislabelled: 0.01 },
  monitors: { ...SIGNED_OFF, spread: 0.02, paths: 400, dies: 10 },
};
