import { equals, FALSE, TRUE, type Literal } from "../../circuit/logic/aig.ts";
import type { Circuit } from "../../circuit/logic/circuit.ts";
import type { Constants } from "../../circuit/logic/constants.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import { literalsOf, type Cube } from "../../circuit/logic/logic-function.ts";
import { endValues, isEntered, type Route, type Step } from "../../circuit/logic/route.ts";
import type { TimeFrames } from "../../circuit/sat/time-frames.ts";

/** One thing that a path needs. */
export interface Requirement {
  literal: Literal;
  /** A noun phrase, such as "u12/B (n5) at 1". Most are never shown. */
  words(): string;
}

const without = (cube: Cube, { ones, zeros }: Cube): Cube => ({
  ones: cube.ones & ~ones,
  zeros: cube.zeros & ~zeros,
});
const shared = (a: Cube, b: Cube): Cube => ({ ones: a.ones & b.ones, zeros: a.zeros & b.zeros });

/**
 * Functional sensitization (Cheng and Chen, 1996) for cells of any function. A gate settles once all the
 * inputs of some prime implicant have, so a path can set the time only if, at each gate, its input is in a
 * prime that the final values satisfy. For a NAND that asks for non-controlling side inputs only where the
 * on-path input ends non-controlling. Glitches are covered: no net on the path needs to change but the first.
 */
export class Requirements {
  readonly #circuit: Circuit;
  readonly #constants: Constants;
  readonly #cycles: TimeFrames;
  /** Paths share most of their steps. */
  readonly #bySteps = new Map<string, Requirement[]>();

  constructor(circuit: Circuit, constants: Constants, cycles: TimeFrames) {
    this.#circuit = circuit;
    this.#constants = constants;
    this.#cycles = cycles;
  }

  /** With `launchesLast`, the start must change with the edge that begins the last cycle. */
  of({ start, steps }: Route, launchesLast: boolean): Requirement[] {
    const { aig } = this.#cycles;
    const name = this.#circuit.netNames[start.net];
    const stuck = [start, ...steps].findIndex(({ net }) => this.#constants.of(net) !== undefined);
    if (stuck >= 0) return [this.#stuck(stuck === 0 ? start.net : steps[stuck - 1].net, steps[stuck - 1])];

    const ends = endValues(start);
    const launch = ends.map((value) => {
      const before = launchesLast ? equals(this.#cycles.value(start.net, 1), value === 0 ? 1 : 0) : TRUE;
      return aig.and(before, equals(this.#cycles.value(start.net), value));
    });
    const edge = ends.length > 1 ? "changing" : start.value === 1 ? "rising" : "falling";
    return [
      { literal: aig.any(launch), words: () => `${name} ${edge}` },
      ...steps.flatMap((step) => this.#known(step)),
    ];
  }

  #stuck(net: Net, step?: Step): Requirement {
    const { ones = 0, zeros = 0 } = step ? this.#constants.fixedInputs(step.driver) : {};
    const cause = ones | zeros ? ` with ${this.#pinWords(step!, { ones, zeros })}` : "";
    const words = `${this.#circuit.netNames[net]} to move, which stays at ${this.#constants.of(net)}${cause}`;
    return { literal: FALSE, words: () => words };
  }

  #known(step: Step): Requirement[] {
    const key = `${step.net} ${step.value} ${step.entry.ones} ${step.entry.zeros}`;
    if (!this.#bySteps.has(key)) this.#bySteps.set(key, this.#through(step));
    return this.#bySteps.get(key)!;
  }

  /** The side inputs that every usable prime asks for, one by one, and then the choice among the rest. */
  #through(step: Step): Requirement[] {
    const { driver, entry } = step;
    const entered = endValues(step)
      .flatMap((value) => this.#constants.primes(driver, value))
      .filter((prime) => isEntered(step, prime));
    if (entered.length === 0) {
      const blocker = this.#pinWords(step, this.#constants.fixedInputs(driver));
      return [
        { literal: FALSE, words: () => `a way through ${driver.gate.name}, which is blocked by ${blocker}` },
      ];
    }
    // Where the report prints the edge, the earlier requirements already put the on-path input at its value.
    const primes = entry.ones && entry.zeros ? entered : entered.map((prime) => without(prime, entry));
    const common = primes.reduce(shared);
    const singles = literalsOf(common).map(({ input, value }) => [
      { ones: value << input, zeros: (1 - value) << input },
    ]);
    return [...singles, primes.map((prime) => without(prime, common))].map((cubes) => ({
      literal: this.#cycles.aig.cover(cubes, (input, value) =>
        equals(this.#cycles.value(driver.inputs[input]), value),
      ),
      words: () =>
        `${cubes.length > 1 ? "either " : ""}${cubes.map((cube) => this.#pinWords(step, cube)).join(" or ")}`,
    }));
  }

  #pinWords({ driver: { gate, logic, inputs } }: Step, cube: Cube): string {
    return literalsOf(cube)
      .map(
        ({ input, value }) =>
          `${gate.name}/${logic.inputs[input]} (${this.#circuit.netNames[inputs[input]]}) at ${value}`,
      )
      .join(" with ");
  }
}
