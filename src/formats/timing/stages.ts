import type { Stage } from "../../model/timing.ts";
import { Point } from "./printed-path.ts";

type Intern = (name: string) => string;

export interface DataPath {
  /** Their `Ps` fields are in the report's unit until that is settled. */
  stages: Stage[];
  /** When the transition reaches the first stage, or the endpoint if there is no stage. */
  startTime?: number;
}

function encloses(instance: string, name: string | undefined): boolean {
  return name !== undefined && name[instance.length] === "/" && name.startsWith(instance);
}

/** Two pins of a module with nothing but one of its nets between them. */
function isFeedthrough(input: Point, output: Point): boolean {
  const { instance, net } = input;
  return (
    instance !== undefined &&
    instance === output.instance &&
    !input.delay &&
    !output.delay &&
    encloses(instance, net)
  );
}

/** A module's pin is printed like a cell's, but takes no time and has a neighbour inside the module. */
function isModulePin(points: Point[], index: number): boolean {
  const point = points[index];
  const { instance, delay, time } = point;
  if (index === 0 || index === points.length - 1 || delay) return false;
  if (time === undefined && delay === undefined) return true;
  if (instance === undefined) return false;
  const before = points[index - 1];
  const after = points[index + 1];
  if (encloses(instance, before.instance) || encloses(instance, after.instance)) return true;
  return isFeedthrough(before, point) || isFeedthrough(point, after);
}

/** The points on cells and ports. A net's fanout and load may be printed on any of its segments. */
function leafPoints(points: Point[]): Point[] {
  const leaves: Point[] = [];
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    const previous = leaves.at(-1);
    if (previous && isModulePin(points, i)) {
      previous.fanout ??= point.fanout;
      previous.load ??= point.load;
      if (point.netDelay) previous.netDelay = (previous.netDelay ?? 0) + point.netDelay;
      continue;
    }
    if (point.time !== undefined && previous?.time !== undefined) point.delay ??= point.time - previous.time;
    leaves.push(point);
  }
  return leaves;
}

function stageOf(instance: string, input: Point | undefined, output: Point, intern: Intern): Stage {
  const inputPin = input?.pin ?? output.inputPin;
  const stage: Stage = {
    instance: intern(instance),
    cell: intern(output.cell ?? input?.cell ?? ""),
    inputPin: inputPin && intern(inputPin),
    outputPin: output.pin && intern(output.pin),
    inputEdge: input?.edge ?? output.inputEdge,
    edge: output.edge,
    cellPs: output.delay ?? 0,
    wirePs: output.netDelay,
    inputSlewPs: input?.slew ?? output.inputSlew,
    slewPs: output.slew,
    load: output.load,
    fanout: output.fanout,
    net: output.net && intern(output.net),
  };
  // Few reports print these, and there can be a million stages.
  if (output.derate !== undefined) stage.derate = output.derate;
  if (output.crosstalk !== undefined) stage.crosstalkPs = output.crosstalk;
  const placed = output.xUm === undefined ? input : output;
  if (placed?.xUm !== undefined) {
    stage.xUm = placed.xUm;
    stage.yUm = placed.yUm;
  }
  return stage;
}

/** Adds to a stage what is printed at the far end of its net. */
function extendTo(stage: Stage, sink: Point): void {
  if (sink.delay !== undefined) stage.wirePs = (stage.wirePs ?? 0) + sink.delay;
  if (sink.crosstalk !== undefined) stage.crosstalkPs = (stage.crosstalkPs ?? 0) + sink.crosstalk;
  stage.fanout ??= sink.fanout;
}

/**
 * The gates of an expanded clock path. A clock that is defined on a cell's output begins there, and does
 * not cross that cell.
 */
export function clockPathOf([source, ...rest]: Point[], intern: Intern): DataPath {
  const isCrossed = source.inputPin !== undefined || (!source.drives && source.instance === rest[0].instance);
  const start = isCrossed ? source : Object.assign(new Point(), { time: source.time });
  return dataPathOf([start, ...rest], intern);
}

/** Pairs each cell's input with its output. A cell that has a single point is seen at its output. */
export function dataPathOf(printed: Point[], intern: Intern): DataPath {
  const points = leafPoints(printed);
  const stages: Stage[] = [];
  let startTime: number | undefined;
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    const { instance } = point;
    const isLast = i === points.length - 1;
    const isInput = !point.drives && !isLast && points[i + 1].instance === instance;
    if (instance === undefined || isInput || (isLast && point.inputPin === undefined)) {
      if (stages.length > 0) extendTo(stages[stages.length - 1], point);
      else startTime = point.time;
      if (instance !== undefined && isInput) stages.push(stageOf(instance, point, points[++i], intern));
    } else {
      if (stages.length === 0 && point.time !== undefined) startTime = point.time - (point.delay ?? 0);
      stages.push(stageOf(instance, undefined, point, intern));
    }
  }
  return { stages, startTime };
}
