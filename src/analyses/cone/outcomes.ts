import { sensitivitiesOf } from "../../circuit/delay/sensitivities.ts";
import type { Circuit } from "../../circuit/logic/circuit.ts";
import { gapBetween, ORIGIN, type Place } from "../../learn/piecewise-linear.ts";
import type { Random } from "../../learn/random.ts";
import { GATE_SIGMA, LINEAR_ENOUGH, type Turn } from "../../model/cone.ts";
import { causalLinks, TENTH } from "./causal-path.ts";
import { scalePs, type Linearised } from "./linear-model.ts";
import type { Regime, Threshold } from "./needs-surface.ts";

const DIES = 4000;
/** A turn that is commoner in an outcome than in the nominal one by less than this is incidental to it. */
const LEAST_EXCESS = 0.25;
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

/** Only the gates that the model asks about are drawn. */
function randomDie(random: Random): Place {
  const changes = new Map<number, number>();
  return {
    get(net) {
      if (!changes.has(net)) changes.set(net, random.normal(0, GATE_SIGMA));
      return changes.get(net);
    },
  };
}

/** The nominal regime, then the commonest. The model sorts the dies, so none is simulated. */
function diesByRegime({ pieces }: Linearised, random: Random): [Regime, Dies][] {
  const byRegime = new Map<Regime, Dies>([[pieces.pieceAt(ORIGIN).piece, []]]);
  for (let i = 0; i < DIES; i++) {
    const { piece, crossed } = pieces.pieceAt(randomDie(random));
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

function turnOf(circuit: Circuit, { kind, driver, margin }: Threshold): Turn {
  const isYes = margin.timePs >= 0;
  const gates = Array.from(sensitivitiesOf(margin).byStage).flatMap(([net, { delay }]) => {
    const [gate, towardsPs] = [circuit.drivers[net]?.gate, (isYes ? -delay : delay) * TENTH];
    return gate && Math.abs(towardsPs) >= LEAST_PS ? { instance: gate.name, ps: towardsPs } : [];
  });
  return {
    instance: driver.gate.name,
    cell: driver.gate.cell,
    change: kind === "order" ? "order" : isYes ? "vanishes" : "appears",
    marginPs: Math.abs(margin.timePs),
    gates: gates.sort((a, b) => Math.abs(b.ps) - Math.abs(a.ps)).slice(0, MOST_GATES),
  };
}

/** One decision can be several thresholds, in different parts of the model. */
const byDecision = (dies: Dies): Map<string, Threshold[]> =>
  Map.groupBy(dies.flat(), ({ kind, driver, margin }) => `${kind} ${driver.net} ${margin.timePs >= 0}`);

/** What sets these dies apart from the `usual` ones, the most telling first. */
function turnsOf(circuit: Circuit, dies: Dies, usual: Dies): Turn[] {
  const usually = byDecision(usual);
  return Array.from(byDecision(dies), ([key, thresholds]) => ({
    threshold: thresholds[0],
    excess: thresholds.length / dies.length - (usually.get(key)?.length ?? 0) / (usual.length || 1),
  }))
    .filter(({ excess }) => excess >= LEAST_EXCESS)
    .sort((a, b) => b.excess - a.excess)
    .map(({ threshold }) => turnOf(circuit, threshold));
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
    turns: turnsOf(circuit, dies, groups[0].dies),
  }));
  return [nominal, ...others.sort((a, b) => b.share - a.share)];
}
