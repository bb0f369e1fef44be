import type { Driver } from "../logic/circuit.ts";
import type { Net } from "../logic/flatten.ts";
import { isWithin, type Cube, type Value } from "../logic/logic-function.ts";
import type { FactorsOf } from "./simulate.ts";
import { termsOn, type TimedCircuit } from "./timed-circuit.ts";
import { afterWire, driveOf, inSeries, type Drive, type Timing } from "./transition.ts";

/** What the two vectors say of a net, whatever the delays. */
export interface Logic {
  /** Absent where it depends on an X. */
  first?: Value;
  second?: Value;
  /** It can change, if only in a glitch. */
  canMove: boolean;
}

const BOTH = [0, 1] as const;

function cubeOf(values: (Value | undefined)[]): Cube {
  const mask = (wanted: Value): number =>
    values.reduce<number>((bits, value, i) => bits | (+(value === wanted) << i), 0);
  return { ones: mask(1), zeros: mask(0) };
}

function forced({ logic }: Driver, values: (Value | undefined)[]): Value | undefined {
  const known = cubeOf(values);
  return BOTH.find((value) => logic.primes[value].some((prime) => isWithin(prime, known)));
}

/** A net cannot move if inputs that cannot move decide it. */
export function logicOf(order: Driver[], ofSource: (net: Net) => Logic): (net: Net) => Logic {
  const known = new Map<Net, Logic>();
  const of = (net: Net): Logic => known.get(net) ?? ofSource(net);
  for (const driver of order) {
    const inputs = driver.inputs.map(of);
    known.set(driver.net, {
      first: forced(
        driver,
        inputs.map(({ first }) => first),
      ),
      second: forced(
        driver,
        inputs.map(({ second }) => second),
      ),
      canMove:
        forced(
          driver,
          inputs.map(({ second, canMove }) => (canMove ? undefined : second)),
        ) === undefined,
    });
  }
  return of;
}

/** The inputs of each term that is sure to be on at the end. Failing that, all of them. */
function finalTerms(driver: Driver, inputs: Logic[], value: Value): number[][] {
  const known = cubeOf(inputs.map(({ second }) => second));
  const sure = termsOn(driver.logic, value, known.ones).filter((term) => isWithin(term, known));
  return sure.length > 0 ? sure.map((term) => term.inputs) : [[...inputs.keys()]];
}

/**
 * The latest that each net can settle if no stage is slower than `factorsOf` makes it, for any Xs and with
 * any glitch: once the inputs of one final term have settled, so has the output. Nothing if it cannot move.
 */
export function latestTimings(
  timed: TimedCircuit,
  order: Driver[],
  logic: (net: Net) => Logic,
  launchOf: (net: Net) => Timing,
  factorsOf: FactorsOf,
): (net: Net) => Timing | undefined {
  const latest = new Map<Net, Timing>();
  const of = (net: Net): Timing | undefined =>
    logic(net).canMove ? (latest.get(net) ?? launchOf(net)) : undefined;
  const endings = (net: Net): readonly Value[] =>
    BOTH.filter((value) => value === (logic(net).second ?? value));
  const worst = <T extends Timing>(timings: T[]): T => ({
    ...timings.reduce((a, b) => (a.timePs > b.timePs ? a : b)),
    slewPs: Math.max(...timings.map(({ slewPs }) => slewPs)),
  });

  const settled = (driver: Driver, value: Value): Timing => {
    const [load, factors] = [timed.loadOn(driver, value), factorsOf(driver.net, value)];
    const drives = driver.inputs.map((net, i): Drive | undefined => {
      const input = of(net);
      if (!input) return undefined;
      const atPin = worst(
        endings(net).map((end) => afterWire(input, timed.wireInto(driver, i, end), factorsOf(net, end))),
      );
      return driveOf(
        atPin,
        timed.arcsFrom(driver, i, value),
        load,
        factors,
        driver.inputs.map((_, k) => +(k === i)),
      );
    });
    const byTerm = finalTerms(driver, driver.inputs.map(logic), value).map(
      (term) => term.flatMap((i) => drives[i] ?? []).reduce(inSeries).timePs,
    );
    return { timePs: Math.min(...byTerm), slewPs: Math.max(...drives.map((drive) => drive?.slewPs ?? 0)) };
  };
  for (const driver of order) {
    if (logic(driver.net).canMove)
      latest.set(driver.net, worst(endings(driver.net).map((value) => settled(driver, value))));
  }
  return of;
}
