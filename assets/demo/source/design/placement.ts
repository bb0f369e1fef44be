import type { Random } from "../../../../src/learn/random.ts";
import { ROW_UM, SITE_UM } from "./cells.ts";
import { centreOf, CLOCK, netsOf, ownersOf, type Instance, type Netlist, type Point } from "./netlist.ts";

export const ROW_TRACKS = Math.round(ROW_UM / SITE_UM);

/** Before buffers and sizing, which take up some of the rest. */
const UTILISATION = 0.66;
const ROUNDS = 120;
const SWEEPS = 12;

const sitesOf = (instances: Instance[]): number => instances.reduce((sum, { cell }) => sum + cell.sites, 0);

/** The side of a square die, in tracks. */
export function dieSide({ instances }: Netlist): number {
  return ROW_TRACKS * Math.ceil(Math.sqrt(sitesOf(instances) / UTILISATION / ROW_TRACKS));
}

/**
 * Quadratic placement. Each round pulls cells to the centres of their nets, then spreads them evenly
 * over the die. The pull of the last spread position grows until the two agree.
 */
export function place(netlist: Netlist, side: number, random: Random): void {
  const { instances, ports } = netlist;
  ports.forEach((port, i) => {
    const along = Math.round((side * (i + 1)) / (ports.length + 1));
    Object.assign(port, port.direction === "input" ? { x: 0, y: along } : { x: along, y: side - 1 });
  });
  for (const instance of instances) Object.assign(instance, { x: random.below(side), y: random.below(side) });
  const nets = netsOf(netlist)
    .filter(({ name }) => name !== CLOCK)
    .map(ownersOf);
  for (let round = 0; round < ROUNDS; round++) {
    contract(instances, nets, 0.002 * 300 ** (round / ROUNDS));
    spread(instances, { x: 0, y: 0 }, { x: side, y: side });
  }
}

/** Jacobi sweeps on Σ weight·|cell - net centre|² + anchor·|cell - start|². */
function contract(instances: Instance[], nets: Point[][], anchor: number): void {
  const pulls = new Map<Point, number[]>(instances.map((instance) => [instance, []]));
  nets.forEach((owners, net) => owners.forEach((owner) => pulls.get(owner)?.push(net)));
  const starts = instances.map(({ x, y }) => ({ x, y }));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const centres = nets.map(centreOf);
    instances.forEach((instance, i) => {
      let [x, y, total] = [anchor * starts[i].x, anchor * starts[i].y, anchor];
      for (const net of pulls.get(instance)!) {
        const weight = 2 / nets[net].length;
        x += weight * centres[net].x;
        y += weight * centres[net].y;
        total += weight;
      }
      instance.x = x / total;
      instance.y = y / total;
    });
  }
}

/** Halves the cells across the box's longer side, and gives each half room in proportion to its area. */
function spread(instances: Instance[], low: Point, high: Point): void {
  if (instances.length === 1) {
    Object.assign(instances[0], centreOf([low, high]));
    return;
  }
  const axis = high.x - low.x > high.y - low.y ? "x" : "y";
  const sorted = instances.toSorted((a, b) => a[axis] - b[axis]);
  const first = sorted.slice(0, sorted.length >> 1);
  const cut = low[axis] + ((high[axis] - low[axis]) * sitesOf(first)) / sitesOf(sorted);
  spread(first, low, { ...high, [axis]: cut });
  spread(sorted.slice(first.length), { ...low, [axis]: cut }, high);
}

/** Puts cells on rows and sites without overlap, each as near to where it was as its neighbours allow. */
export function legalise(instances: Instance[], side: number): void {
  spread(instances, { x: 0, y: 0 }, { x: side, y: side });
  const sitesPerRow = sitesOf(instances) / (side / ROW_TRACKS);
  const rows = Array.from({ length: side / ROW_TRACKS }, (): Instance[] => []);
  let filled = 0;
  for (const instance of instances.toSorted((a, b) => a.y - b.y)) {
    const row = Math.floor(filled / sitesPerRow);
    rows[row].push(instance);
    instance.y = row * ROW_TRACKS;
    filled += instance.cell.sites;
  }
  for (const row of rows) packRow(row, side);
}

function packRow(row: Instance[], side: number): void {
  let [left, remaining] = [0, sitesOf(row)];
  if (remaining > side) throw new Error("The cells do not fit the die: lower the utilisation.");
  for (const instance of row.toSorted((a, b) => a.x - b.x)) {
    const { sites } = instance.cell;
    instance.x = Math.min(Math.max(left, Math.round(instance.x - sites / 2)), side - remaining);
    left = instance.x + sites;
    remaining -= sites;
  }
}
