// An endpoint's time is all but linear in the gate delays, until a glitch vanishes or appears and it jumps.
// So its model is the plane at nominal delays, with one more plane for each regime that variation can reach.
import { gapBetween, ORIGIN, PiecewiseLinear, type Point } from "../../learn/piecewise-linear.ts";
import type { Random } from "../../learn/random.ts";
import { GATE_SIGMA, LINEAR_ENOUGH } from "../../model/cone.ts";
import type { Progress } from "../../model/progress.ts";
import type { Cycle, Waveforms } from "./cycle.ts";
import type { Endpoint } from "./endpoints.ts";
import {
  NeedsSurface,
  regimeOf,
  variedBy,
  type Moving,
  type Regime,
  type Threshold,
} from "./needs-surface.ts";

/** Less than is asked of the model, which leaves room for the draws that it has not seen. */
const TOLERANCE = (2 / 3) * LINEAR_ENOUGH;
/** A jump three σ away is crossed by one die in 740, but by one of these draws in 44. */
const SEARCH_SIGMA = 1.5 * GATE_SIGMA;
/** The search ends when this many draws in a row fit. Where there is one jump, there are often more. */
const QUIET_DRAWS = { withOnePiece: 150, withMore: 400 };
const MOST_DRAWS = 1500;
const MOST_PIECES = 100;
const MOST_JUMPS_IN_A_DRAW = 4;

/** An endpoint's regime at nominal delays, and the model that starts from it. */
export interface Linearised extends Moving {
  endpoint: Endpoint;
  pieces: PiecewiseLinear<Regime, Threshold>;
}

/** Its relative change of each gate's delay, and what each endpoint needs there, if it moves. */
interface Die {
  changes: Point;
  needsPs: (number | undefined)[];
}

export const scalePs = ({ capture }: Moving): number => Math.abs(capture.timePs) || 1;

/** With one piece so far. `waveforms` are at nominal delays, and the endpoint moves in them. */
export function linearised(cycle: Cycle, endpoint: Endpoint, waveforms: Waveforms): Linearised {
  const nominal = regimeOf(cycle, endpoint, waveforms, ORIGIN) as Moving;
  const pieces = new PiecewiseLinear(
    new NeedsSurface(cycle, endpoint),
    nominal,
    TOLERANCE * scalePs(nominal),
  );
  return { ...nominal, endpoint, pieces };
}

/** Each call simulates another die, once for all these endpoints. */
function dieMaker(cycle: Cycle, models: Linearised[], random: Random, sigma: number): () => Die {
  const order = cycle.coneOf(models.map(({ endpoint }) => endpoint.net));
  return () => {
    const changes = new Map(order.map(({ net }) => [net, random.normal(0, sigma)]));
    const waveforms = cycle.simulate(order, variedBy(cycle, changes));
    return { changes, needsPs: models.map(({ endpoint }) => cycle.captureOf(endpoint, waveforms)?.timePs) };
  };
}

function growToFit({ pieces }: Linearised, changes: Point, needsPs: number | undefined): void {
  for (let i = 0; i < MOST_JUMPS_IN_A_DRAW && pieces.count < MOST_PIECES; i++)
    if (!pieces.growTowards(changes, needsPs) || pieces.fits(changes, needsPs)) return;
}

/**
 * Adds to each model the regimes that random dies fall into. Returns, for each, the share of its last draws that did
 * not fit when they were made: 0 unless the search ran out.
 */
export function addRegimes(
  cycle: Cycle,
  models: Linearised[],
  random: Random,
  progress: Progress = () => {},
): number[] {
  const fitted = new Map(models.map((model): [Linearised, boolean[]] => [model, []]));
  const unfitShare = (model: Linearised): number => {
    const last = model.pieces.count > 1 ? QUIET_DRAWS.withMore : QUIET_DRAWS.withOnePiece;
    return 1 - fitted.get(model)!.slice(-last).filter(Boolean).length / last;
  };
  let [open, nextDie] = [models, dieMaker(cycle, models, random, SEARCH_SIGMA)];
  for (let draw = 0; draw < MOST_DRAWS && open.length > 0; draw++) {
    progress(
      "Looking for glitches that come or go",
      1 - (open.length / models.length) * (1 - draw / MOST_DRAWS),
    );
    const { changes, needsPs } = nextDie();
    for (const [i, model] of open.entries()) {
      const fits = model.pieces.fits(changes, needsPs[i]);
      if (!fits) growToFit(model, changes, needsPs[i]);
      fitted.get(model)!.push(fits);
    }
    const left = open.filter((model) => unfitShare(model) > 0);
    if (left.length < open.length) [open, nextDie] = [left, dieMaker(cycle, left, random, SEARCH_SIGMA)];
  }
  return models.map(unfitShare);
}

/**
 * Each model's error on each of some simulated dies, as a share of the time needed at nominal delays.
 * It is 1 where only one of model and simulation has the endpoint move.
 */
export function linearErrors(cycle: Cycle, models: Linearised[], random: Random, count: number): number[][] {
  const dies = Array.from({ length: count }, dieMaker(cycle, models, random, GATE_SIGMA));
  return models.map((model, i) =>
    dies.map(({ changes, needsPs }) =>
      Math.min(1, gapBetween(model.pieces.valueAt(changes), needsPs[i]) / scalePs(model)),
    ),
  );
}
