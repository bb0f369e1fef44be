import { InputError } from "../../model/diagnostic.ts";
import type { Edge } from "../../model/timing.ts";

/** A row of a path's table, usually a pin or port. Here and in `PrintedPath`, times are still in the report's own unit. */
export class Point {
  name = "";
  /** In place of a name, on a row such as "library setup time". */
  label?: string;
  /** Absent at a port, and at any other point that starts a path without being a cell on it. */
  instance?: string;
  pin?: string;
  cell?: string;
  edge?: Edge;
  /** Since the previous point. */
  delay?: number;
  time?: number;
  /** How many `time` was printed with. */
  decimals = 0;
  slew?: number;
  load?: number;
  fanout?: number;
  net?: string;
  /** From a net row that has a delay of its own. */
  netDelay?: number;
  derate?: number;
  crosstalk?: number;
  xUm?: number;
  yUm?: number;
  /** Known to be a cell's output, because an arc ends here or a net row follows. */
  drives = false;
  /** The other end of the arc, where one row stands for a whole cell. */
  inputPin?: string;
  inputEdge?: Edge;
  inputSlew?: number;

  /** Takes a name of the form `instance/pin`. An escaped slash is part of a name. */
  nameAsPin(name: string): void {
    this.name = name;
    let slash = name.lastIndexOf("/");
    while (slash > 0 && name[slash - 1] === "\\") slash = name.lastIndexOf("/", slash - 1);
    if (slash <= 0) return;
    this.instance = name.slice(0, slash);
    this.pin = name.slice(slash + 1);
  }

  /** Takes in a net row that follows this point. A net has a row for each module that it crosses. */
  drive(net: Point): void {
    this.drives = true;
    this.net ??= net.name;
    this.fanout ??= net.fanout;
    this.load ??= net.load;
    if (net.delay) this.netDelay = (this.netDelay ?? 0) + net.delay;
  }
}

export interface PrintedClock {
  /** As printed, so possibly with a trailing `'`. */
  name: string;
  edge: Edge;
  time: number;
  latency?: number;
  /** At the register's clock pin. */
  slew?: number;
  /** From the source to the register's clock pin, if the report expands the clock tree. */
  points?: Point[];
}

/** Gives a clock the points that lead to a register, the last of which is the register's clock pin. */
export function setClockPath(clock: PrintedClock, points: Point[]): void {
  clock.slew = points.at(-1)?.slew;
  clock.points = points;
}

/** What every dialect makes of one path. */
export interface PrintedPath {
  dialect: string;
  /** Where the path begins in the file. */
  line: number;
  startpoint: string;
  endpoint: string;
  /** Where the header gives it. Otherwise it is the last point's. */
  endEdge?: Edge;
  type: "max" | "min";
  group?: string;
  corner?: string;
  launch?: PrintedClock;
  capture?: PrintedClock;
  /** In place of `capture`, where only the rest of the report can tell. */
  captureAtEnd?: () => PrintedClock | undefined;
  /** From the launch register's clock pin, or the input port, to the endpoint. */
  points: Point[];
  arrival?: number;
  slack?: number;
  violated?: boolean;
  setup?: number;
  uncertainty?: number;
  /** A latch at either end lends or borrows time. */
  borrows?: boolean;
  /** The value of the last printed digit. */
  resolution: number;
  /** The units that the path itself states. */
  psPerUnit?: number;
  ffPerLoadUnit?: number;
}

/** The lines from the one that opens a path up to the next such line. */
export interface Block {
  file: string;
  firstLine: number;
  lines: string[];
  /** The file ends with this block and its other paths have tables, so a missing one was cut off. */
  needsTable: boolean;
}

/** A dialect's reading of a block. */
export interface ParsedBlock {
  path?: PrintedPath;
  linesUsed: number;
  /** The path was printed as a header alone. */
  lacksTable?: boolean;
}

export function truncated({ file, firstLine, lines }: Block): InputError {
  return new InputError({
    code: "timing.truncated",
    file,
    line: firstLine + lines.length - 1,
    message: `The path that begins on line ${firstLine} is cut off.`,
    hint: "Check that the timing tool finished and that the file was copied whole, or delete that path.",
  });
}

export function malformed(
  { file, firstLine }: Pick<Block, "file" | "firstLine">,
  index: number,
  message: string,
): InputError {
  return new InputError({
    code: "timing.malformed",
    file,
    line: firstLine + index,
    message,
    hint: "Use the report as the timing tool wrote it. The scripts in assets/tcl write a layout that is read.",
  });
}
