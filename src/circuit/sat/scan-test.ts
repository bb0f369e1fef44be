import type { HeldPins, LaunchStyle } from "../../model/patterns.ts";
import { Aig, negated, nodeOf, type Literal } from "../logic/aig.ts";
import type { Circuit, Formula, Register } from "../logic/circuit.ts";
import { Clocks } from "../logic/clocks.ts";
import { Constants } from "../logic/constants.ts";
import type { Net, Port } from "../logic/flatten.ts";
import {
  applyToRails,
  railsOf,
  RobustConditions,
  settled,
  UNKNOWN_RAILS,
  type Rails,
} from "../logic/robust.ts";
import type { Route } from "../logic/route.ts";

interface Launch {
  robust: RobustConditions;
  /** No flop is being cleared or preset, which would undo what the pattern loads. */
  outOfReset: Literal;
  /** The first and the second vector, with a value for each input. */
  columns: Rails[][];
}

/**
 * The choices that a scan test has: any value on each port in both vectors, and in each flop in the first.
 * Latches and black boxes are beyond its reach, and unknown.
 */
export class ScanTest {
  readonly aig = new Aig();
  readonly inputs: Port[];
  /** For each input, the nodes that choose its two values. */
  readonly variables: number[][];
  readonly #circuit: Circuit;
  readonly #style: LaunchStyle;
  readonly #constants: Constants;
  readonly #clocks: Clocks;
  readonly #flops: Map<Net, Register>;
  readonly #choices: Map<Net, Literal[]>;
  readonly #first: (net: Net) => Rails;
  readonly #launches = new Map<string | undefined, Launch>();

  constructor(circuit: Circuit, hold: HeldPins, style: LaunchStyle) {
    this.#circuit = circuit;
    this.#style = style;
    this.#constants = new Constants(circuit, hold);
    this.#clocks = new Clocks(circuit, this.#constants);
    const flops = circuit.registers.filter(({ kind }) => kind === "ff");
    this.#flops = new Map(flops.map((flop) => [flop.state, flop]));
    const sources = [...circuit.inputs, ...flops.map(({ name, state }) => ({ name, net: state }))];
    this.inputs = [...new Map(sources.map((source) => [source.net, source])).values()];
    this.#choices = new Map(this.inputs.map(({ net }) => [net, [this.aig.variable(), this.aig.variable()]]));
    this.variables = [...this.#choices.values()].map((choice) => choice.map(nodeOf));
    this.#first = settled(this.aig, circuit, this.#constants, (net) => this.#chosen(net, 0));
  }

  /** What a robust test of the route must make true, and the vectors that it then applies. */
  conditions(route: Route): { literals: Literal[]; columns: Rails[][] } {
    const pulsed = this.#style === "launch-on-capture" ? this.#clocks.domainOf(route) : undefined;
    if (!this.#launches.has(pulsed)) this.#launches.set(pulsed, this.#launch(pulsed));
    const { robust, outOfReset, columns } = this.#launches.get(pulsed)!;
    return { literals: [...robust.of(route), outOfReset], columns };
  }

  #chosen(net: Net, vector: 0 | 1): Rails {
    const choice = this.#choices.get(net);
    return choice ? railsOf(choice[vector]) : UNKNOWN_RAILS;
  }

  #launch(pulsed?: string): Launch {
    const { aig } = this;
    const second = settled(aig, this.#circuit, this.#constants, (net) => {
      const flop = this.#style === "launch-on-capture" ? this.#flops.get(net) : undefined;
      return flop ? this.#captured(flop, pulsed) : this.#chosen(net, 1);
    });
    const vectors = [this.#first, second];
    const resets = [...this.#flops.values()]
      .flatMap(({ clear, preset }) => [clear ?? [], preset ?? []].flat())
      .filter((reset) => this.#constants.ofFormula(reset) === undefined);
    return {
      robust: new RobustConditions(aig, this.#circuit, this.#constants, this.#first, second),
      outOfReset: aig.all(
        resets.flatMap((reset) => vectors.map((vector) => negated(this.#valueIn(vector, reset)[1]))),
      ),
      columns: vectors.map((vector) => this.inputs.map(({ net }) => vector(net))),
    };
  }

  /** A flop's state after one edge in the domain `pulsed`. That of a flop in another domain is unknown. */
  #captured(flop: Register, pulsed?: string): Rails {
    const { aig } = this;
    const clocking = this.#clocks.of(flop);
    if (!clocking || clocking.domain !== pulsed) return UNKNOWN_RAILS;
    const enables = clocking.enables.map((enable) => this.#valueIn(this.#first, enable));
    const [stopped, clocked] = [
      aig.any(enables.map(([low]) => low)),
      aig.all(enables.map(([, high]) => high)),
    ];
    const [data, state] = [this.#valueIn(this.#first, flop.data!), this.#first(flop.state)];
    return data.map((rail, value) => aig.or(aig.and(clocked, rail), aig.and(stopped, state[value]))) as Rails;
  }

  #valueIn(vector: (net: Net) => Rails, { logic, inputs }: Formula): Rails {
    return applyToRails(this.aig, logic, inputs.map(vector));
  }
}
