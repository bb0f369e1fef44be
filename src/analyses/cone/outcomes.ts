import type { Circuit } from "../../circuit/logic/circuit.ts";
import { gapBetween, ORIGIN } from "../../learn/piecewise-linear.ts";
import type { Random } from "../../learn/random.ts";
import { GATE_SIGMA, LINEAR_ENOUGH, type Turn } from "../../model/cone.ts";
import { causalLinks, TENTH } from "./causal-path.ts";
import { drawn, scalePs, type Linearised } from "./linear-model.ts";
import type { Regime, Threshold } from "./needs-surface.ts";

const DIES = 10_000;
/** A turn on less of an outcome's dies than this is incidental to it. */
const LEAST_PART = 0.25;
const MOST_GATES = 4;
/** Less than this would be shown as 0.0. */
const LEAST_PS = 0.05;

/** The dies on which an endpoint has one main path and about one time, or stays still. */
export interface Outcome {
  /** The commonest of its regimes. */
  regime: Regime;
  share: number;
  turns: Turn[];
}

/** For each die, the thresholds between nominal delays and its own. */
type Dies = Threshold[][];

/** The nominal regime, then the commonest. The model sorts the dies, so none is simulated. */
function diesByRegime({ pieces }: Linearised, random: Random): [Regime, Dies][] {
  const byRegime = new Map<Regime, Dies>([[pieces.pieceAt(ORIGIN).piece, []]]);
  const { deciding } = pieces;
  for (let i = 0; i < DIES; i++) {
    const { piece, crossed } = pieces.pieceAt(drawn(deciding, random, GATE_SIGMA));
    if (!byRegime.has(piece)) byRegime.set(piece, []);
    byRegime.get(piece)!.push(crossed);
  }
  const [first, ...others] = byRegime;
  return [first, ...others.sort(([, a], [, b]) => b.length - a.length)];
}

function mainPathOf(circuit: Circuit, regime: Regime): string {
  const links = regime.plane ? causalLinks(circuit, regime.capture, regime.sensitivities) : [];
  return links.flatMap(({ isMain, event }) => (isMain ? `${event.net}:${event.value}` : [])).join();
}

function turnOf(circuit: Circuit, { kind, driver, plane }: Threshold): Turn {
  const isYes = plane.intercept >= 0;
  const gates = Array.from(plane.slopes).flatMap(([net, ps]) => {
    const [gate, towardsPs] = [circuit.drivers[net]?.gate, (isYes ? -ps : ps) * TENTH];
    return gate && Math.abs(towardsPs) >= LEAST_PS ? { instance: gate.name, ps: towardsPs } : [];
  });
  return {
    instance: driver.gate.name,
    cell: driver.gate.cell,
    change: kind === "order" ? "order" : isYes ? "vanishes" : "appears",
    marginPs: Math.abs(plane.intercept),
    gates: gates.sort((a, b) => Math.abs(b.ps) - Math.abs(a.ps)).slice(0, MOST_GATES),
  };
}

/** The commonest first. One decision can be several thresholds, in different parts of the model. */
function turnsOf(circuit: Circuit, dies: Dies): Turn[] {
  const byDecision = Map.groupBy(
    dies.flat(),
    ({ kind, driver, plane }) => `${kind} ${driver.net} ${plane.intercept >= 0}`,
  );
  return [...byDecision.values()]
    .sort((a, b) => b.length - a.length)
    .filter(({ length }, i) => i === 0 || length >= LEAST_PART * dies.length)
    .map(([threshold]) => turnOf(circuit, threshold));
}

/** What the endpoint does on dies whose gates vary independently: the nominal outcome, then the likeliest. */
export function outcomesOf(circuit: Circuit, model: Linearised, random: Random): Outcome[] {
  if (model.pieces.count === 1) return [{ regime: model, share: 1, turns: [] }];
  const samePs = LINEAR_ENOUGH * scalePs(model);
  const groups: { regime: Regime; path: string; dies: Dies }[] = [];
  for (const [regime, dies] of diesByRegime(model, random)) {
    const path = mainPathOf(circuit, regime);
    const like = groups.find(
      (group) =>
        group.path === path && gapBetween(group.regime.plane?.intercept, regime.plane?.intercept) <= samePs,
    );
    if (like) like.dies.push(...dies);
    else groups.push({ regime, path, dies });
  }
  const [nominal, ...others] = groups.map(({ regime, dies }) => ({
    regime,
    share: dies.length / DIES,
    turns: turnsOf(circuit, dies),
  }));
  return [nominal, ...others.sort((a, b) => b.share - a.share)];
}
