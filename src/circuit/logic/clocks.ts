import type { Circuit, Formula, Register } from "./circuit.ts";
import type { Constants } from "./constants.ts";
import type { Net } from "./flatten.ts";
import { literalsOf, type Value } from "./logic-function.ts";
import type { Route } from "./route.ts";

/** A net at a value, or its change to that value. */
export interface Level {
  net: Net;
  value: Value;
}

export interface Clocking {
  /** Flops with the same domain are clocked by the same edges of the same net. */
  domain: string;
  root: Net;
  /** The enables of the clock gates on the way from that net. */
  enables: Formula[];
}

/** Traces the clock and reset pins of flops back to where they come from. */
export class Clocks {
  readonly #circuit: Circuit;
  readonly #constants: Constants;
  readonly #clockings = new Map<Register, Clocking>();
  readonly #onlyDomain?: string;

  constructor(circuit: Circuit, constants: Constants) {
    this.#circuit = circuit;
    this.#constants = constants;
    for (const register of circuit.registers) {
      const clocking = register.kind === "ff" && register.data ? this.#trace(register) : undefined;
      if (clocking) this.#clockings.set(register, clocking);
    }
    const domains = new Set(this.#clockings.values().map(({ domain }) => domain));
    if (domains.size === 1) [this.#onlyDomain] = domains;
  }

  /** Nothing for a latch, and for a flop whose clock is not simply one net's edge. */
  of(register?: Register): Clocking | undefined {
    return register && this.#clockings.get(register);
  }

  /** The domain of a route's launch flop, else of its capture flop, else the circuit's only one. */
  domainOf({ launch, capture }: Route): string | undefined {
    return (this.of(launch) ?? this.of(capture))?.domain ?? this.#onlyDomain;
  }

  /** The net before any buffers and inverters whose level makes `formula` 1. Nothing if it takes several. */
  origin(formula: Formula): Level | undefined {
    const level = this.#soleCause(formula, 1);
    return level && this.#beforeBuffers(level);
  }

  #beforeBuffers(level: Level): Level {
    for (const seen = new Set<Net>(); !seen.has(level.net);) {
      seen.add(level.net);
      const driver = this.#circuit.drivers[level.net];
      level = (driver && this.#soleCause(driver, level.value)) ?? level;
    }
    return level;
  }

  #soleCause(formula: Formula, value: Value): Level | undefined {
    const [cause, ...others] = this.#constants.primes(formula, value).flatMap(literalsOf);
    return cause && others.length === 0
      ? { net: formula.inputs[cause.input], value: cause.value }
      : undefined;
  }

  /** Any other logic in a clock's way, such as a divider or a multiplexer, starts a domain of its own. */
  #trace({ clock }: Register): Clocking | undefined {
    const enables: Formula[] = [];
    let edge = clock && this.origin(clock);
    for (const seen = new Set<Net>(); edge?.value === 1 && !seen.has(edge.net);) {
      seen.add(edge.net);
      const gate = this.#circuit.drivers[edge.net]?.gate;
      const clockGate = gate?.logic?.clockGate;
      const nets =
        clockGate && [clockGate.clock, ...clockGate.enable.inputs].map((pin) => gate.pins.get(pin));
      if (!nets?.every((net) => net !== undefined) || this.#constants.of(nets[0]) !== undefined) break;
      enables.push({ logic: clockGate!.enable, inputs: nets.slice(1) });
      edge = this.#beforeBuffers({ net: nets[0], value: 1 });
    }
    return edge && { domain: `${edge.net} ${edge.value}`, root: edge.net, enables };
  }
}
