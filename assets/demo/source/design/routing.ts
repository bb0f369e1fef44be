import { pinsOf, type Net, type Pin, type Point } from "./netlist.ts";

/** Pins lie on M1. Even layers run along x, odd ones along y. */
export const PIN_LAYER = 1;
const TOP_LAYER = 6;
const LAYER_PAIRS = [2, 4, 6].flatMap((alongX) => [3, 5].map((alongY) => ({ alongX, alongY })));

// In tracks of overlap with another net.
const VIA_COST = 1;
const THIN_METAL_COST_PER_TRACK = 0.08;

export interface Wire {
  layer: number;
  from: Point;
  to: Point;
}

/** Joins a terminal to one that is already in the tree, by a straight wire or an L. */
export interface Branch {
  /** These index `RoutedNet.terminals`. */
  from: number;
  to: number;
  wires: Wire[];
  vias: Via[];
}

/** From `layer` to the one above. */
export interface Via extends Point {
  layer: number;
}

export interface RoutedNet extends Net {
  /** The points of `pinsOf`, then the port's. */
  terminals: Point[];
  branches: Branch[];
}

/** A key for each track-long step of a wire, or of the track that lies `offset` beside it. */
export function stepsOf({ layer, from, to }: Wire, offset = 0): number[] {
  const [along, across] = layer % 2 === 0 ? (["x", "y"] as const) : (["y", "x"] as const);
  const first = (layer << 24) + ((from[across] + offset) << 12) + Math.min(from[along], to[along]);
  return Array.from({ length: distance(from, to) }, (_, step) => first + step);
}

export const distance = (a: Point, b: Point): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

function pinPoint({ instance: { x, y, cell }, pin }: Pin): Point {
  const index = pin === cell.output ? cell.inputs.length : cell.inputs.indexOf(pin);
  return {
    x: x + Math.floor((index * (cell.sites - 1)) / cell.inputs.length),
    y: y + 1 + ((x + 2 * index) % 5),
  };
}

/** Prim's minimum spanning tree, as pairs of indexes. */
function spanningTree(points: Point[]): [number, number][] {
  const edges: [number, number][] = [];
  const joined = new Set([0]);
  while (joined.size < points.length) {
    const open = [...joined].flatMap((from) =>
      points.flatMap((point, to) =>
        joined.has(to) ? [] : { from, to, length: distance(points[from], point) },
      ),
    );
    const { from, to } = open.reduce((best, edge) => (edge.length < best.length ? edge : best));
    edges.push([from, to]);
    joined.add(to);
  }
  return edges;
}

/** Both Ls between two points, on every pair of layers. */
function shapes(from: Point, to: Point): Wire[][] {
  const bend = (corner: Point, first: number, second: number): Wire[] =>
    [
      { layer: first, from, to: corner },
      { layer: second, from: corner, to },
    ].filter((wire) => distance(wire.from, wire.to) > 0);
  return LAYER_PAIRS.flatMap(({ alongX, alongY }) => [
    bend({ x: to.x, y: from.y }, alongX, alongY),
    bend({ x: from.x, y: to.y }, alongY, alongX),
  ]);
}

/** The vias that take wires from the pin layer and back, less those that the net already has. */
function viasFor(wires: Wire[], earlier: Branch[]): Via[] {
  const layers = [PIN_LAYER, ...wires.map(({ layer }) => layer), PIN_LAYER];
  const stacks = [wires[0].from, ...wires.map(({ to }) => to)].flatMap(({ x, y }, i) => {
    const lowest = Math.min(layers[i], layers[i + 1]);
    return Array.from({ length: Math.abs(layers[i] - layers[i + 1]) }, (_, up) => ({
      x,
      y,
      layer: lowest + up,
    }));
  });
  const present = earlier.flatMap(({ vias }) => vias);
  return stacks.filter(
    (via) => !present.some((other) => other.layer === via.layer && distance(other, via) === 0),
  );
}

/** Pattern routing. It avoids taken tracks where an L can, but makes no detours, so some wires overlap. */
export function route(nets: Net[]): RoutedNet[] {
  const taken = new Set<number>();
  const wireCost = (wire: Wire): number =>
    stepsOf(wire).filter((step) => taken.has(step)).length +
    (THIN_METAL_COST_PER_TRACK * distance(wire.from, wire.to) * (TOP_LAYER - wire.layer)) / 2;

  return nets.map((net) => {
    const terminals = [...pinsOf(net).map(pinPoint), ...(net.port ? [net.port] : [])];
    const branches: Branch[] = [];
    for (const [from, to] of spanningTree(terminals)) {
      const options = shapes(terminals[from], terminals[to]).map((wires) => {
        const vias = viasFor(wires, branches);
        return {
          wires,
          vias,
          cost: wires.reduce((sum, wire) => sum + wireCost(wire), VIA_COST * vias.length),
        };
      });
      const { wires, vias } = options.reduce((best, option) => (option.cost < best.cost ? option : best));
      for (const step of wires.flatMap((wire) => stepsOf(wire))) taken.add(step);
      branches.push({ from, to, wires, vias });
    }
    return { ...net, terminals, branches };
  });
}
