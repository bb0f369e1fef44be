import { sensitivitiesOf, type Sensitivities } from "../../circuit/delay/sensitivities.ts";
import type { Event } from "../../circuit/delay/simulate.ts";
import type { Driver } from "../../circuit/logic/circuit.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Random } from "../../learn/random.ts";
import type { Cycle, Waveforms } from "./cycle.ts";
import type { Endpoint } from "./endpoints.ts";

const LINEAR_ENOUGH = 0.015;
const CHECK_SIGMA = 0.03;
const CHECKS = 20;
/** A glitch that comes or goes three σ away shows in one check in 700, but in one of these pairs in 7. */
const STRESS_SIGMA = 2 * CHECK_SIGMA;
const STRESS_PAIRS = 20;

/** An endpoint that moves, with its linear model. */
export interface Linearised {
  endpoint: Endpoint;
  capture: Event;
  sensitivities: Sensitivities;
}

/** How far an endpoint's sensitivities can be trusted. */
export interface Linearity {
  /** The worst of the checks. */
  error: number;
  /** A check or a stress run left the linear model. */
  isFragile: boolean;
}

/** The relative change of each gate's delay, by the net that it drives. */
type Changes = Map<Net, number>;

export function linearised(cycle: Cycle, endpoint: Endpoint, waveforms: Waveforms): Linearised {
  const capture = cycle.captureOf(endpoint, waveforms)!;
  return { endpoint, capture, sensitivities: sensitivitiesOf(capture) };
}

const coneOf = (cycle: Cycle, models: Linearised[]): Driver[] =>
  cycle.coneOf(models.map(({ endpoint }) => endpoint.net));

function drawn(order: Driver[], random: Random, count: number, sigma: number): Changes[] {
  return Array.from({ length: count }, () => new Map(order.map(({ net }) => [net, random.normal(0, sigma)])));
}

const mirrored = (changes: Changes): Changes => new Map(Array.from(changes, ([net, by]) => [net, -by]));

function errorsIn(cycle: Cycle, order: Driver[], models: Linearised[], draws: Changes[]): number[][] {
  const errors = models.map((): number[] => []);
  for (const changes of draws) {
    const waveforms = cycle.simulate(order, (net) => {
      const factors = cycle.factorsOf(net);
      return { ...factors, delay: factors.delay * (1 + (changes.get(net) ?? 0)) };
    });
    models.forEach(({ endpoint, capture, sensitivities }, i) => {
      const linearPs = sensitivities.byStage
        .entries()
        .reduce((sum, [net, { delay }]) => sum + delay * (changes.get(net) ?? 0), capture.timePs);
      const fullPs = cycle.captureOf(endpoint, waveforms)?.timePs;
      errors[i].push(
        fullPs === undefined ? 1 : Math.abs(linearPs - fullPs) / (Math.abs(capture.timePs) || 1),
      );
    });
  }
  return errors;
}

/**
 * For each endpoint, the linear model's error in each of some simulations in which every gate's delay varies.
 * It is a share of the time needed, and 1 where the endpoint no longer moves.
 */
export function linearErrors(cycle: Cycle, models: Linearised[], random: Random, count: number): number[][] {
  const order = coneOf(cycle, models);
  return errorsIn(cycle, order, models, drawn(order, random, count, CHECK_SIGMA));
}

/** Checks each model, then looks for the jumps that so few checks would miss, with wider draws in mirrored pairs. */
export function linearityOf(cycle: Cycle, models: Linearised[], random: Random): Linearity[] {
  const checked = linearErrors(cycle, models, random, CHECKS);
  const order = coneOf(cycle, models);
  const wide = drawn(order, random, STRESS_PAIRS, STRESS_SIGMA);
  const stressed = errorsIn(cycle, order, models, [...wide, ...wide.map(mirrored)]);
  return checked.map((errors, i) => ({
    error: Math.max(...errors),
    isFragile: Math.max(...errors, ...stressed[i]) > LINEAR_ENOUGH,
  }));
}
