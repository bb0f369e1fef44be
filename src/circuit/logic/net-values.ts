import type { Circuit, Driver } from "./circuit.ts";
import type { Net } from "./flatten.ts";

export interface Rules<T> {
  /** Whether a driven net is to be treated as a source. */
  isCut(net: Net): boolean;
  ofSource(net: Net): T;
  ofDriver(driver: Driver, inputs: T[]): T;
}

/** Gives a function that works out a net's value when it is first asked for, from no more than its cone. */
export function netValues<T>(circuit: Circuit, rules: Rules<T>): (net: Net) => T {
  const values = new Map<Net, T>();
  return (wanted) => {
    if (values.has(wanted)) return values.get(wanted)!;
    const opened = new Set<Net>();
    const stack = [wanted];
    while (stack.length > 0) {
      const net = stack.pop()!;
      if (values.has(net)) continue;
      const driver = rules.isCut(net) ? undefined : circuit.drivers[net];
      const missing = driver?.inputs.filter((input) => !values.has(input)) ?? [];
      if (missing.length > 0) {
        if (opened.has(net)) circuit.cone([net]); // Throws, and names the loop.
        opened.add(net);
        stack.push(net, ...missing);
      } else {
        const inputs = driver?.inputs.map((input) => values.get(input)!);
        values.set(net, driver ? rules.ofDriver(driver, inputs!) : rules.ofSource(net));
      }
    }
    return values.get(wanted)!;
  };
}
