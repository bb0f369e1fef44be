import { Aig, equals, FALSE, negated, nodeOf, TRUE, type Literal } from "../logic/aig.ts";
import type { Circuit, Formula, Register } from "../logic/circuit.ts";
import type { Clocks } from "../logic/clocks.ts";
import type { Constants } from "../logic/constants.ts";
import type { Net } from "../logic/flatten.ts";
import { netValues } from "../logic/net-values.ts";

/** Something that the netlist leaves open in one cycle. */
export interface Freedom {
  /** How many cycles before the last. */
  age: number;
  /** A port, a register's state, a net that nothing known drives, or the net of an asynchronous set or reset. */
  name: string;
  /** For a set or reset: the variable says whether it is active at some time in the cycle. */
  isPulse: boolean;
}

/**
 * A circuit unrolled over `frames` earlier cycles of one clock domain, from a free state. A cycle ends just
 * before that domain's next edge. Whatever may change at other times is free in every cycle: ports, latches,
 * flops of other domains, black boxes and loops. So every real run of the chip is among those allowed here.
 */
export class TimeFrames {
  readonly aig = new Aig();
  /** By node. */
  readonly freedoms = new Map<number, Freedom>();
  readonly #circuit: Circuit;
  readonly #constants: Constants;
  readonly #clocks: Clocks;
  readonly #domain?: string;
  readonly #frames: number;
  readonly #cycles: ((net: Net) => Literal)[];
  readonly #pulses = new Map<string, Literal>();

  constructor(
    circuit: Circuit,
    constants: Constants,
    clocks: Clocks,
    domain: string | undefined,
    frames: number,
  ) {
    this.#circuit = circuit;
    this.#constants = constants;
    this.#clocks = clocks;
    this.#domain = domain;
    this.#frames = frames;
    // While set and reset are both active, a flop's two outputs need not be opposite.
    const unruly = circuit.registers.filter(
      ({ clear, preset }) => this.#isLive(clear) && this.#isLive(preset),
    );
    const outputs = unruly.flatMap(({ gate }) =>
      gate.logic!.outputs.flatMap(({ pin }) => gate.pins.get(pin) ?? []),
    );
    const cut = new Set([...constants.loops, ...outputs]);
    this.#cycles = Array.from({ length: frames + 1 }, (_, age) =>
      netValues<Literal>(circuit, {
        isCut: (net) => cut.has(net) || constants.of(net) !== undefined,
        ofSource: (net) => this.#source(net, age),
        ofDriver: ({ logic }, inputs) => this.aig.apply(logic, inputs),
      }),
    );
  }

  /** A net's value at the end of the cycle that lies `age` cycles before the last. */
  value(net: Net, age = 0): Literal {
    return this.#cycles[age](net);
  }

  #source(net: Net, age: number): Literal {
    const constant = this.#constants.of(net);
    if (constant !== undefined) return equals(TRUE, constant);
    const register = this.#circuit.registerOf(net);
    const clocking = this.#clocks.of(register);
    if (!register || !clocking || clocking.domain !== this.#domain || age === this.#frames)
      return this.#free({ age, name: register?.name ?? this.#circuit.netNames[net], isPulse: false });

    const { aig } = this;
    const clocked = aig.all(clocking.enables.map((enable) => this.#formula(enable, age + 1)));
    const kept = clocked === TRUE ? FALSE : this.value(net, age + 1);
    const next = aig.choose(clocked, this.#formula(register.data!, age + 1), kept);
    const [cleared, preset] = [register.clear, register.preset].map((reset) =>
      this.#pulse(reset, register, age),
    );
    return aig.and(negated(cleared), aig.or(preset, next));
  }

  #formula({ logic, inputs }: Formula, age: number): Literal {
    return this.aig.apply(
      logic,
      inputs.map((net) => this.value(net, age)),
    );
  }

  #isLive(reset?: Formula): reset is Formula {
    return reset !== undefined && this.#constants.ofFormula(reset) !== 0;
  }

  /** A reset can come and go within a cycle, unseen at its ends. The flops on one reset net share the pulse. */
  #pulse(reset: Formula | undefined, register: Register, age: number): Literal {
    if (!this.#isLive(reset)) return FALSE;
    const origin = this.#clocks.origin(reset);
    const key = `${age} ${origin ? `${origin.net} ${origin.value}` : register.state}`;
    const name = origin ? this.#circuit.netNames[origin.net] : register.name;
    if (!this.#pulses.has(key)) this.#pulses.set(key, this.#free({ age, name, isPulse: true }));
    return this.#pulses.get(key)!;
  }

  #free(freedom: Freedom): Literal {
    const variable = this.aig.variable();
    this.freedoms.set(nodeOf(variable), freedom);
    return variable;
  }
}
