import { equals, FALSE, negated, TRUE, type Aig, type Literal } from "./aig.ts";
import type { Circuit, Formula } from "./circuit.ts";
import type { Constants } from "./constants.ts";
import type { Net } from "./flatten.ts";
import { essential, type Cube, type LogicFunction, type Value } from "./logic-function.ts";
import { netValues } from "./net-values.ts";
import { endValues, isEntered, type Route, type Step } from "./route.ts";

/** A three-valued signal: `rails[value]` is true when it is known to have that value. */
export type Rails = [Literal, Literal];
export const UNKNOWN_RAILS: Rails = [FALSE, FALSE];

export const railsOf = (literal: Literal): Rails => [negated(literal), literal];

export function applyToRails(aig: Aig, logic: LogicFunction, inputs: Rails[]): Rails {
  if (inputs.every(([low, high]) => low === negated(high)))
    return railsOf(
      aig.apply(
        logic,
        inputs.map(([, high]) => high),
      ),
    );
  return logic.primes.map((primes) => aig.cover(primes, (input, value) => inputs[input][value])) as Rails;
}

/** Gives the value that a vector's sources settle on each net. */
export function settled(
  aig: Aig,
  circuit: Circuit,
  constants: Constants,
  source: (net: Net) => Rails,
): (net: Net) => Rails {
  return netValues(circuit, {
    isCut: (net) => constants.of(net) !== undefined,
    ofSource: (net) =>
      constants.of(net) === undefined ? source(net) : railsOf(equals(TRUE, constants.of(net)!)),
    ofDriver: ({ logic }, inputs) => applyToRails(aig, logic, inputs),
  });
}

/**
 * Robust sensitization (Lin and Reddy, 1987) for cells of any function. At every gate, the on-path input's
 * old value and side inputs that cannot glitch hold the output at its old value, and the second vector
 * brings the new one. So the endpoint cannot move before the path's transition arrives, whatever the other
 * delays are: a pattern is at least as slow as each path that it sensitizes.
 */
export class RobustConditions {
  readonly #aig: Aig;
  readonly #circuit: Circuit;
  readonly #first: (net: Net) => Rails;
  readonly #second: (net: Net) => Rails;
  /** Keeps its value from the first vector to the second without a glitch. */
  readonly #steady: (net: Net) => Rails;
  readonly #holding = new Map<Cube[], Cube[]>();

  /** `first` and `second` give each net's settled value. */
  constructor(
    aig: Aig,
    circuit: Circuit,
    constants: Constants,
    first: (net: Net) => Rails,
    second: (net: Net) => Rails,
  ) {
    this.#aig = aig;
    this.#circuit = circuit;
    this.#first = first;
    this.#second = second;
    this.#steady = netValues(circuit, {
      isCut: (net) => constants.of(net) !== undefined,
      ofSource: (net) => first(net).map((rail, value) => aig.and(rail, second(net)[value])) as Rails,
      ofDriver: (driver, inputs) =>
        ([0, 1] as const).map((level) =>
          aig.cover(this.#holdingCubes(driver, level), (input, value) => inputs[input][value]),
        ) as Rails,
    });
  }

  /** The literals that are all true when the path is sensitized. */
  of({ start, launch, steps }: Route): Literal[] {
    // Logic before the start could glitch, and would add a delay of its own.
    if (!launch && this.#circuit.drivers[start.net]) return [FALSE];
    const [first, second] = [this.#first(start.net), this.#second(start.net)];
    const launched = this.#aig.any(
      endValues(start).map((value) => this.#aig.and(first[1 - value], second[value])),
    );
    return [
      launched,
      ...steps.map((step) => this.#aig.any(endValues(step).map((value) => this.#passes(step, value)))),
    ];
  }

  #passes(step: Step, value: Value): Literal {
    const { driver, from } = step;
    const heldByPath = this.#holdingCubes(driver, (1 - value) as Value).filter(({ ones, zeros }) =>
      isEntered(step, { ones: zeros, zeros: ones }),
    );
    const held = this.#aig.cover(heldByPath, (input, level) => {
      const net = driver.inputs[input];
      return net === from ? this.#second(net)[1 - level] : this.#steady(net)[level];
    });
    return this.#aig.and(held, this.#second(step.net)[value]);
  }

  #holdingCubes({ logic }: Formula, value: Value): Cube[] {
    const primes = logic.primes[value];
    if (!this.#holding.has(primes)) this.#holding.set(primes, essential(primes));
    return this.#holding.get(primes)!;
  }
}
