import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import type { Box } from "../../../../src/model/layout.ts";
import type { Defect } from "./dies.ts";
import { smallErrors, type Flaws } from "./flaws.ts";

const SLOW_CELLS = {
  "cell:NAND2_X1:fall": 0.3,
  "cell:NOR2_X1:rise": 0.22,
  "cell:MUX2_X1:fall": 0.18,
  "cell:XNOR2_X1:rise": 0.14,
  "pair:OAI21_X1>AOI21_X1": 0.35,
};
const SLOW_AT_LOW_VOLTAGE = { "cell:OAI21_X1:rise": 0.25 };
const LIBRARY_SPREAD = 0.02;
const SLOW_INSTANCE = 0.6;
const DEFECT_PS = 70;
const HOT_PEAK = 0.16;
const MOST_PATHS_THROUGH_INSTANCE = 100;

/** The gates that paths set apart best from every other gate come first, and have no alias in a diagnosis. */
function distinctGates(paths: Path[]): string[] {
  const crossings = paths.flatMap((path) => path.stages.slice(1).map(({ instance }) => ({ instance, path })));
  const gates = [...Map.groupBy(crossings, ({ instance }) => instance)]
    .filter(([, through]) => through.length <= MOST_PATHS_THROUGH_INSTANCE)
    .map(([instance, through]) => {
      const others = through
        .flatMap(({ path }) => path.stages)
        .filter((stage) => stage.instance !== instance);
      const shared = [...Map.groupBy(others, (stage) => stage.instance).values()].map(({ length }) => length);
      return { instance, ownPaths: through.length - Math.max(...shared) };
    });
  return gates.sort((a, b) => b.ownPaths - a.ownPaths).map(({ instance }) => instance);
}

/** What is wrong with the demo's silicon: on every die, and on the one that is bad. */
export function plant(paths: Path[], { x1Um, y1Um }: Box, random: Random): { flaws: Flaws; defect: Defect } {
  const [slowGate, defectiveGate] = distinctGates(paths);
  return {
    flaws: {
      causes: { ...SLOW_CELLS, [`instance:${slowGate}`]: SLOW_INSTANCE, location: HOT_PEAK },
      lowVoltageCauses: SLOW_AT_LOW_VOLTAGE,
      hotRegion: {
        xUm: Math.round(0.44 * x1Um),
        yUm: Math.round(0.13 * y1Um),
        sigmaUm: Math.round(0.12 * x1Um),
      },
      ...smallErrors(paths, LIBRARY_SPREAD, random),
    },
    defect: { instance: defectiveGate, extraPs: DEFECT_PS },
  };
}
