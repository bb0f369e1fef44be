import { InputError } from "../../model/diagnostic.ts";
import type { HeldPins } from "../../model/patterns.ts";
import type { Circuit, Formula } from "./circuit.ts";
import type { Net } from "./flatten.ts";
import { cofactor, isWithin, type Cube, type Value } from "./logic-function.ts";

function heldNet(circuit: Circuit, name: string): Net {
  const refuse = (message: string, hint: string): never => {
    throw new InputError({ code: "netlist.held-pin", message, hint });
  };
  const net =
    circuit.findNet(name) ??
    refuse(
      `${circuit.name} has no port, net or pin named ${name}.`,
      "Name one bit, such as scan_en, mode[0] or u1/Q.",
    );
  if (net <= 1) refuse(`${name} is tied to ${net} in the netlist.`, "Leave it out.");
  const split = name.lastIndexOf("/");
  const gate = circuit.findGate(name.slice(0, Math.max(split, 0)));
  const pin = name.slice(split + 1);
  if (gate?.pins.has(pin) && gate.logic?.outputs.every((output) => output.pin !== pin))
    refuse(
      `${name} is an input pin, which cannot be held apart from its net.`,
      `Hold ${circuit.netNames[net]}.`,
    );
  return net;
}

/** The nets that never move, not even in a glitch: ties, held pins, and what follows from them gate by gate. */
export class Constants {
  /** The first net of each combinational loop. */
  readonly loops: Net[] = [];
  readonly #values = new Map<Net, Value>([
    [0, 0],
    [1, 1],
  ]);

  constructor(circuit: Circuit, hold: HeldPins) {
    for (const [name, value] of Object.entries(hold)) {
      const net = heldNet(circuit, name);
      // Holding a flop's output holds its state, and so its other output.
      const shown = circuit.stateShownOn(net);
      if (shown) this.#hold(name, shown.register.state, shown.inverted === (value === 1) ? 0 : 1);
      else this.#hold(name, net, value);
    }
    for (const driver of circuit.cone(undefined, ([net]) => this.loops.push(net))) {
      const value = this.#values.get(driver.net) ?? this.ofFormula(driver);
      if (value !== undefined) this.#values.set(driver.net, value);
    }
  }

  of(net: Net): Value | undefined {
    return this.#values.get(net);
  }

  ofFormula(formula: Formula): Value | undefined {
    const fixed = this.fixedInputs(formula);
    return ([0, 1] as const).find((value) =>
      formula.logic.primes[value].some((prime) => isWithin(prime, fixed)),
    );
  }

  /** The prime implicants for `value` in terms of the inputs that are not constant. */
  primes(formula: Formula, value: Value): Cube[] {
    return cofactor(formula.logic.primes[value], this.fixedInputs(formula));
  }

  fixedInputs({ inputs }: Formula): Cube {
    const mask = (value: Value): number =>
      inputs.reduce((bits, net, i) => bits | (Number(this.of(net) === value) << i), 0);
    return { ones: mask(1), zeros: mask(0) };
  }

  #hold(name: string, net: Net, value: Value): void {
    if (this.#values.get(net) === 1 - value) {
      const message = `${name} is also held under another name, at the opposite value.`;
      throw new InputError({ code: "netlist.held-pin", message, hint: "Hold it once." });
    }
    this.#values.set(net, value);
  }
}
