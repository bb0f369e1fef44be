import type { Point } from "../printed-path.ts";
import type { Columns, Role } from "./columns.ts";
import type { RowNumbers } from "./numbers.ts";

/** How far the running time may end beyond its heading in a row that is still in its columns. */
const SLOP = 4;

/** Headings that are blank on some kind of pin row, the fullest kind first. */
const BLANK_ON_PINS = [
  ["Fanout"],
  ["Fanout", "Cap"],
  ["Fanout", "DTrans", "Delta"],
  ["Fanout", "Cap", "DTrans", "Delta"],
  ["Fanout", "Cap", "DTrans", "Delta", "Derate"],
];

function assign(point: Point, role: Role, value: number): void {
  if (role === "time") point.time = value;
  else if (role === "delay") point.delay = value;
  else if (role === "slew") point.slew = value;
  else if (role === "load") point.load = value;
  else if (role === "fanout") point.fanout = value;
  else if (role === "derate") point.derate = value;
  else if (role === "crosstalk") point.crosstalk = value;
}

/** Works from the running time leftwards by the gaps between numbers, so that a shifted row reads the same. */
function assignByPosition(point: Point, { values, ends, count }: RowNumbers, { list }: Columns): void {
  let column = list.length - 1;
  point.time = values[count - 1];
  for (let n = count - 2; n >= 0 && column > 0; n--) {
    const end = list[column].end - (ends[n + 1] - ends[n]);
    column--;
    while (column > n && end - list[column - 1].end < list[column].end - end) column--;
    assign(point, list[column].role, values[n]);
  }
}

/** For a row whose long name has pushed the numbers out of their columns and closed up the blanks. */
function assignByCount(point: Point, { values, count }: RowNumbers, { list }: Columns): void {
  const kinds = BLANK_ON_PINS.map((blank) => list.filter(({ heading }) => !blank.includes(heading)));
  const filled =
    kinds.find(({ length }) => length === count) ??
    list.filter(({ role }) => role === "delay" || role === "time").slice(-count);
  filled.forEach(({ role }, i) => assign(point, role, values[count - filled.length + i]));
}

/** A net has a whole fanout and a load. Design Compiler adds a delay, a time and an edge. */
function assignToNet(net: Point, { values, decimals, count }: RowNumbers, columns: Columns): void {
  const timed = net.edge !== undefined && count >= 2;
  if (timed) net.delay = values[count - 2];
  const own = timed ? count - 2 : count;
  let n = 0;
  if (n < own && columns.hasFanout && decimals[n] === 0) net.fanout = values[n++];
  if (n < own && columns.hasLoad) net.load = values[n];
}

/** Gives a row's numbers their meaning. Rows are sparse, so their order alone does not tell. */
export function assignNumbers(point: Point, numbers: RowNumbers, columns: Columns): void {
  const { list, namesStart } = columns;
  const isPushed =
    namesStart === undefined && numbers.ends[numbers.count - 1] > list[list.length - 1].end + SLOP;
  if (point.cell === "net") assignToNet(point, numbers, columns);
  else if (isPushed) assignByCount(point, numbers, columns);
  else assignByPosition(point, numbers, columns);
}
