import type { Edge } from "../../../model/timing.ts";
import { FF_PER } from "../../../model/units.ts";
import { Point } from "../printed-path.ts";
import { numberIn, type Table } from "./table.ts";

/** The headings that can hold each value, the best first. Path-based analysis adds the Retime ones. */
const HEADINGS = {
  pin: ["timing point", "pin", "hpin"],
  instance: ["instance"],
  arc: ["arc"],
  edge: ["edge"],
  cell: ["cell"],
  net: ["net"],
  delay: ["retime delay", "delay"],
  time: ["arrival time", "arrival"],
  slew: ["retime slew", "retime trans", "slew", "trans"],
  load: ["load"],
  fanout: ["fanout"],
  derate: ["total derate", "derate", "user derate"],
  crosstalk: ["retime incr delay", "incr delay"],
  location: ["pin location", "instance location", "location"],
};
type Field = keyof typeof HEADINGS;
type Cells = (field: Field) => string;

const EDGES = new Map<string, Edge>([
  ["^", "rise"],
  ["R", "rise"],
  ["v", "fall"],
  ["F", "fall"],
]);
const LOCATION = /^\((-?\d{1,9}(?:\.\d+)?), *(-?\d{1,9}(?:\.\d+)?)\)$/;

export function edgeOf(mark: string | undefined): Edge | undefined {
  return EDGES.get(mark ?? "");
}

function columnsOf({ headings }: Table): Map<string, number> {
  const plain = headings.map((heading) => heading.toLowerCase().split(" (")[0]);
  return new Map(
    Object.entries(HEADINGS).map(([field, names]) => [
      field,
      names.map((name) => plain.indexOf(name)).find((column) => column >= 0) ?? -1,
    ]),
  );
}

/** Femtofarads per unit of load, where the heading states the unit. */
export function loadUnitOf({ headings }: Table): number | undefined {
  if (headings.includes("Load (fF)")) return FF_PER.ff;
  return headings.includes("Load (pF)") ? FF_PER.pf : undefined;
}

/** An arc reads `A v -> Y ^` or `A->Y`. One with a single end stands for a pin or a port. */
function nameAndArc(point: Point, cells: Cells): void {
  const ends = cells("arc").split("->");
  const [pin, edge] = ends[ends.length - 1].trim().split(" ");
  // A trailing arrow marks a pin that the user asked for.
  const [name, instance] = [cells("pin"), cells("instance")].map((cell) => cell.replace(/ ?->$/, ""));
  if (instance === "" || name.startsWith(`${instance}/`)) {
    point.nameAsPin(name || pin);
  } else {
    point.instance = instance;
    point.pin = name || pin || undefined;
    point.name = point.pin === undefined ? instance : `${instance}/${point.pin}`;
  }
  point.edge = edgeOf(cells("edge")) ?? edgeOf(edge);
  if (ends.length < 2 || pin === "") return;
  const [inputPin, inputEdge] = ends[0].trim().split(" ");
  point.drives = true;
  point.inputPin = inputPin;
  point.inputEdge = edgeOf(inputEdge);
}

function pointOf(cells: Cells): Point {
  const point = new Point();
  nameAndArc(point, cells);
  point.cell = cells("cell") || undefined;
  point.net = cells("net") || undefined;
  point.delay = numberIn(cells("delay"));
  point.time = numberIn(cells("time"));
  point.slew = numberIn(cells("slew"));
  point.load = numberIn(cells("load"));
  point.fanout = numberIn(cells("fanout"));
  point.derate = numberIn(cells("derate"));
  point.crosstalk = numberIn(cells("crosstalk"));
  const location = LOCATION.exec(cells("location"));
  if (location) [point.xUm, point.yUm] = [Number(location[1]), Number(location[2])];
  return point;
}

/** The pins and ports of a table. Without an arrival column their times count from `startTime`. */
export function pointsOf(table: Table, startTime: number): Point[] {
  const columns = columnsOf(table);
  const has = (field: Field): boolean => columns.get(field) !== -1;
  if (!(has("pin") || has("instance")) || !(has("delay") || has("time"))) return [];
  const points: Point[] = [];
  for (const row of table.rows) {
    const point = pointOf((field) => row[columns.get(field) ?? -1] ?? "");
    const previous = points.at(-1);
    if (point.cell === "(net)") {
      previous?.drive(point);
    } else if (point.cell !== "(hpin)") {
      // `(arrival)` and `(port)` stand where a cell would.
      if (point.cell?.startsWith("(")) point.cell = undefined;
      if (!has("time"))
        point.time = previous?.time === undefined ? startTime : previous.time + (point.delay ?? 0);
      points.push(point);
    }
  }
  return points;
}

/** Parts the launch clock tree from the data. The startpoint may be a register's clock pin, its output, or a port. */
export function splitAtStartpoint(points: Point[], startpoint: string): { tree: Point[]; data: Point[] } {
  const start = new Point();
  start.nameAsPin(startpoint);
  const index = points.findIndex(
    ({ name, instance }) => name === startpoint || (instance !== undefined && instance === start.instance),
  );
  const data = points.slice(Math.max(index, 0));
  const [first, second] = data;
  if (first && !first.cell && !first.delay && first.instance !== second?.instance) first.instance = undefined;
  return { tree: points.slice(0, Math.max(index, 0)), data };
}
