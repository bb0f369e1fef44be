import { Point, type PrintedClock, setClockPath } from "../printed-path.ts";

/**
 * The clock pin of a register whose row stands for the whole cell. That row's delay may include the wire
 * before it, so the clock can arrive at any time within it.
 */
function clockPinOf(register: Point, { time, latency = 0 }: PrintedClock): Point {
  const { time: output = NaN, delay = 0 } = register;
  const pin = new Point();
  pin.time = Math.min(Math.max(time + latency, output - delay), output);
  pin.slew = register.inputSlew;
  return pin;
}

/** Gives the launch clock the rows above the data path, where that begins at a register. */
export function setLaunchPath(clock: PrintedClock, tree: Point[], [first]: Point[]): void {
  if (first?.instance === undefined) return;
  setClockPath(clock, [...tree, first.drives ? clockPinOf(first, clock) : first]);
}

/** Gives the capture clock the rows of the other end's table, which leave out the cycles before the capture. */
export function setCapturePath(clock: PrintedClock, points: Point[], cycleShift: number): void {
  for (const point of points) if (point.time !== undefined) point.time += cycleShift;
  setClockPath(clock, points);
}
