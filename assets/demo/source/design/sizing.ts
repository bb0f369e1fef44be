import { CELLS, delayPs, isFlop, SITE_UM, type Cell } from "./cells.ts";
import { extentOf, netsOf, ownersOf, type Instance, type Net, type Netlist } from "./netlist.ts";

const WIRE_FF_PER_UM = 0.17;
const TYPICAL_SLEW_PS = 40;
/** A cell is made stronger while it drives more than this for each unit of its drive. */
const FF_PER_DRIVE = 7;
const LVT_SHARE = 0.2;
const SWAPS_PER_ROUND = 25;

function estimatedLoadFf(net: Net): number {
  const owners = ownersOf(net);
  const wireFf = WIRE_FF_PER_UM * SITE_UM * (extentOf(owners, "x") + extentOf(owners, "y"));
  return net.sinks.reduce((sum, { instance }) => sum + instance.cell.inputFf, wireFf);
}

/** Some kinds come in one drive only, and stay overloaded. */
export function sizeForLoad(netlist: Netlist): void {
  for (const net of netsOf(netlist)) {
    if (!net.driver) continue;
    const { kind, vt } = net.driver.cell;
    const sizes = CELLS.filter((cell) => cell.kind === kind && cell.vt === vt);
    const loadFf = estimatedLoadFf(net);
    net.driver.cell = sizes.find(({ drive }) => loadFf <= FF_PER_DRIVE * drive) ?? sizes.at(-1)!;
  }
}

function lowThresholdTwin({ name }: Cell): Cell | undefined {
  return CELLS.find((cell) => cell.name === `${name}_LVT`);
}

/** Swaps the gates on the longest paths to a low threshold, a few at a time, as timing closure does. */
export function speedUpCriticalGates(netlist: Netlist): void {
  const nets = netsOf(netlist);
  for (let swaps = 0; swaps < LVT_SHARE * netlist.instances.length; swaps += SWAPS_PER_ROUND) {
    const throughPs = longestPathThrough(nets);
    const critical = netlist.instances
      .filter(({ cell }) => lowThresholdTwin(cell))
      .sort((a, b) => throughPs(b) - throughPs(a));
    for (const instance of critical.slice(0, SWAPS_PER_ROUND))
      instance.cell = lowThresholdTwin(instance.cell)!;
  }
}

function memoised(compute: (instance: Instance) => number): (instance: Instance) => number {
  const known = new Map<Instance, number>();
  return (instance) => known.get(instance) ?? known.set(instance, compute(instance)).get(instance)!;
}

/** A rough timer: one edge, one slew and estimated wires. */
function longestPathThrough(nets: Net[]): (instance: Instance) => number {
  const byName = new Map(nets.map((net) => [net.name, net]));
  const netAt = (instance: Instance, pin: string): Net => byName.get(instance.nets[pin])!;
  const ownPs = memoised((instance) => {
    const { cell } = instance;
    return delayPs(
      cell,
      cell.inputs[0],
      "rise",
      TYPICAL_SLEW_PS,
      estimatedLoadFf(netAt(instance, cell.output)),
    );
  });
  const arrivalPs = memoised((instance): number => {
    const inputs = isFlop(instance.cell) ? [] : instance.cell.inputs;
    return (
      ownPs(instance) +
      Math.max(0, ...inputs.flatMap((pin) => netAt(instance, pin).driver ?? []).map(arrivalPs))
    );
  });
  const remainingPs = memoised((instance): number => {
    const next = netAt(instance, instance.cell.output).sinks.map((sink) => sink.instance);
    return Math.max(
      0,
      ...next.filter(({ cell }) => !isFlop(cell)).map((gate) => ownPs(gate) + remainingPs(gate)),
    );
  });
  return (instance) => arrivalPs(instance) + remainingPs(instance);
}
