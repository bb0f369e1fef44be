import type { Cell } from "./cells.ts";

export const TOP = "beacon";
export const CLOCK = "clk";

/** In routing tracks, which are one site apart in both directions. */
export interface Point {
  x: number;
  y: number;
}

/** Its point is the cell's lower left corner. */
export interface Instance extends Point {
  name: string;
  cell: Cell;
  /** Net names by pin. */
  nets: Record<string, string>;
}

/** One bit of a port, named as its net is. */
export interface Port extends Point {
  name: string;
  direction: "input" | "output";
}

export interface Netlist {
  instances: Instance[];
  ports: Port[];
}

export interface Pin {
  instance: Instance;
  pin: string;
}

export interface Net {
  name: string;
  /** Absent where an input port drives the net. */
  driver?: Instance;
  sinks: Pin[];
  port?: Port;
}

export function netsOf({ instances, ports }: Netlist): Net[] {
  const nets = new Map<string, Net>(ports.map((port) => [port.name, { name: port.name, sinks: [], port }]));
  for (const instance of instances) {
    for (const [pin, name] of Object.entries(instance.nets)) {
      const net = nets.get(name) ?? { name, sinks: [] };
      nets.set(name, net);
      if (pin === instance.cell.output) net.driver = instance;
      else net.sinks.push({ instance, pin });
    }
  }
  return [...nets.values()];
}

/** The instance pins of a net, the driver first. */
export function pinsOf({ driver, sinks }: Net): Pin[] {
  return driver ? [{ instance: driver, pin: driver.cell.output }, ...sinks] : sinks;
}

/** Everything that a net joins. */
export function ownersOf(net: Net): Point[] {
  return [...pinsOf(net).map(({ instance }) => instance), ...(net.port ? [net.port] : [])];
}

export function centreOf(points: Point[]): Point {
  const centre = (axis: keyof Point): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: centre("x"), y: centre("y") };
}

export function extentOf(points: Point[], axis: keyof Point): number {
  const values = points.map((point) => point[axis]);
  return Math.max(...values) - Math.min(...values);
}

/** The design is flat, so DEF and SPEF escape the `/` after a block's name. */
export const escaped = (name: string): string => name.replaceAll("/", "\\/");
