import type { Edge, ReportedPath, Stage } from "../../model/timing.ts";
import type { Circuit, Driver, Register } from "./circuit.ts";
import type { Gate, Net } from "./flatten.ts";
import type { Cube, Value } from "./logic-function.ts";

/** A transition on a net. `value` is where it ends, and is absent if the report prints no edge. */
export interface Transition {
  net: Net;
  value?: Value;
}

export interface Step extends Transition {
  driver: Driver;
  from: Net;
  /** The inputs and values by which the path can enter: several if its pin or edge is not printed. */
  entry: Cube;
}

/** A reported path, found in the netlist. */
export interface Route {
  /** An input port, or the output of the first stage. */
  start: Transition;
  launch?: Register;
  steps: Step[];
  capture?: Register;
}

/** Why a path cannot be followed through the netlist, as a sentence. */
export interface NoRoute {
  reason: string;
}

class Mismatch extends Error {}

function mismatch(reason: string): never {
  throw new Mismatch(reason);
}

const valueAfter = (edge?: Edge): Value | undefined => edge && (edge === "rise" ? 1 : 0);
const isOn = (gate: Gate | undefined, net: Net): boolean =>
  gate?.pins.values().some((on) => on === net) ?? false;

/** Whether the path's input is part of this implicant. */
export function isEntered({ entry }: Step, { ones, zeros }: Cube): boolean {
  return ((ones & entry.ones) | (zeros & entry.zeros)) !== 0;
}

/** The values on which a transition can end. */
export function endValues({ value }: Transition): Value[] {
  return value === undefined ? [0, 1] : [value];
}

function gateOf(circuit: Circuit, { instance, cell }: Stage): Gate {
  const gate = circuit.findGate(instance) ?? mismatch(`The netlist has no instance ${instance}.`);
  if (cell !== "" && cell !== gate.cell && !cell.endsWith(`/${gate.cell}`))
    mismatch(`${instance} is ${cell} in the report and ${gate.cell} in the netlist.`);
  return gate;
}

/** The printed output pin, else the only output that leads on. */
function outputNet(gate: Gate, { outputPin }: Stage, leadsOn: (net: Net) => boolean): Net {
  const pins = outputPin === undefined ? (gate.logic?.outputs.map(({ pin }) => pin) ?? []) : [outputPin];
  const [net, ...others] = pins.flatMap((pin) => gate.pins.get(pin) ?? []).filter(leadsOn);
  if (net === undefined) mismatch(`${gate.name} does not drive the path's next pin in the netlist.`);
  if (others.length > 0) mismatch(`The report does not say which output of ${gate.name} the path takes.`);
  return net;
}

function stepThrough(
  circuit: Circuit,
  gate: Gate,
  { inputPin }: Stage,
  from: Transition,
  to: Transition,
): Step {
  if (!gate.logic) mismatch(`The path crosses ${gate.name}, a black box (${gate.cell}).`);
  if (gate.logic.storage.length > 0) mismatch(`The path passes through ${gate.name}, a latch or flop.`);
  const driver =
    circuit.drivers[to.net] ??
    mismatch(`${gate.name} is three-state, shares its net or has no function in Liberty.`);
  if (inputPin !== undefined && gate.pins.get(inputPin) !== from.net)
    mismatch(`${gate.name}/${inputPin} is not on the path's net in the netlist.`);
  const isEntry = (net: Net, i: number): boolean =>
    net === from.net && (inputPin === undefined || driver.logic.inputs[i] === inputPin);
  const pins = driver.inputs.reduce((bits, net, i) => bits | (Number(isEntry(net, i)) << i), 0);
  const step = {
    ...to,
    driver,
    from: from.net,
    entry: { ones: from.value === 0 ? 0 : pins, zeros: from.value === 1 ? 0 : pins },
  };
  if (!endValues(to).some((value) => driver.logic.primes[value].some((prime) => isEntered(step, prime))))
    mismatch(
      `The function of ${gate.cell} cannot give the transition that the report prints at ${gate.name}.`,
    );
  return step;
}

/** Tools name a register by its instance or by one of its pins. */
function gateAt(circuit: Circuit, point: string): Gate | undefined {
  return circuit.findGate(point) ?? circuit.findGate(point.replace(/\/[^/]*$/, ""));
}

function follow(circuit: Circuit, path: ReportedPath, registersOf: Map<Gate, Register[]>): Route {
  const { startpoint, endpoint, stages } = path;
  const gates = stages.map((stage) => gateOf(circuit, stage));
  const endGate = gateAt(circuit, endpoint);
  const endNet = endGate?.pins.get(path.endPin ?? "") ?? circuit.findNet(endpoint);
  const leadsTo = (i: number, net: Net): boolean =>
    i < gates.length
      ? isOn(gates[i], net)
      : net === endNet || (path.endPin === undefined && isOn(endGate, net));
  const edgeInto = (i: number): Value | undefined =>
    valueAfter(stages[i - 1]?.edge ?? (i < stages.length ? stages[i].inputEdge : path.endEdge));
  const leaving = (i: number): Transition => ({
    net: outputNet(gates[i], stages[i], (net) => leadsTo(i + 1, net)),
    value: edgeInto(i + 1),
  });

  const startsAtGate = gates.length > 0 && gateAt(circuit, startpoint) === gates[0];
  const port = startsAtGate ? undefined : circuit.findInput(startpoint);
  if (!startsAtGate && (port === undefined || !leadsTo(0, port)))
    mismatch(
      stages.length > 0
        ? `${startpoint} does not start the path in the netlist.`
        : "The report gives no stages.",
    );
  const start = port === undefined ? leaving(0) : { net: port, value: edgeInto(0) };

  const steps: Step[] = [];
  for (let i = startsAtGate ? 1 : 0; i < stages.length; i++)
    steps.push(stepThrough(circuit, gates[i], stages[i], steps.at(-1) ?? start, leaving(i)));
  const launch = circuit.stateShownOn(start.net)?.register;
  return { start, launch, steps, capture: endGate && registersOf.get(endGate)?.[0] };
}

/** Finds each path in the netlist, working out the pins that the report leaves out. */
export function routesOf(circuit: Circuit, paths: ReportedPath[]): (Route | NoRoute)[] {
  const registersOf = Map.groupBy(circuit.registers, ({ gate }) => gate);
  return paths.map((path) => {
    if (path.type === "min")
      return { reason: "A hold path fails by being early, which these conditions do not cover." };
    try {
      return follow(circuit, path, registersOf);
    } catch (error) {
      if (error instanceof Mismatch) return { reason: error.message };
      throw error;
    }
  });
}
