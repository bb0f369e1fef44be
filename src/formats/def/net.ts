import type { PinName } from "../../model/layout.ts";
import type { Statement } from "./statements.ts";
import type { Vias } from "./vias.ts";

export type Point = [x: number, y: number];

/** One entry of the NETS section, with names as the file writes them and lengths in its own units. */
export interface DefNet {
  name: string;
  pins: PinName[];
  lengthByLayer: Map<string, number>;
  vias: number;
  segmentsOnUnknownLayer: number;
  unknownAttributes: number;
}

const WIRING = new Set(["ROUTED", "FIXED", "COVER", "NOSHIELD"]);
const UNREAD_ATTRIBUTE =
  /^(USE|SOURCE|NONDEFAULTRULE|PROPERTY|WEIGHT|PATTERN|SHIELDNET|VPIN|XTALK|ORIGINAL|FREQUENCY|ESTCAP|FIXEDBUMP)$/;
const ORIENTATIONS = new Set(["N", "S", "E", "W", "FN", "FS", "FE", "FW"]);
/** These stand where an instance's name would, and mean a port, a virtual pin and every instance. */
const NOT_INSTANCES = new Set(["PIN", "VPIN", "*"]);

/** Reads `( x y )` or `( x y extension )`. A `*` repeats the coordinate of the point before. */
export function readPoint(statement: Statement, before?: Point): Point {
  statement.expect("(");
  const x = before && statement.accept("*") ? before[0] : statement.number("a coordinate");
  const y = before && statement.accept("*") ? before[1] : statement.number("a coordinate");
  if (statement.peek() !== ")" && !statement.accept("*")) statement.number('")"');
  statement.expect(")");
  return [x, y];
}

function readPins(statement: Statement): PinName[] {
  const pins: PinName[] = [];
  while (statement.accept("(")) {
    const instance = statement.take("an instance");
    const pin = statement.take("a pin");
    if (statement.accept("+")) statement.expect("SYNTHESIZED");
    statement.expect(")");
    if (!NOT_INSTANCES.has(instance)) pins.push({ instance, pin });
  }
  return pins;
}

/** Reads what follows a via's name, and returns how many vias it stands for. */
function readViaCount(statement: Statement): number {
  if (ORIENTATIONS.has(statement.peek() ?? "")) statement.take("an orientation");
  if (!statement.accept("DO")) return 1;
  const columns = statement.number("a via count");
  statement.expect("BY");
  const rows = statement.number("a via count");
  statement.expect("STEP");
  statement.number("a step");
  statement.number("a step");
  return columns * rows;
}

function endsPath(word: string | undefined): boolean {
  return word === undefined || word === "NEW" || word === "+" || WIRING.has(word);
}

/** Adds one path to `net`: a layer, then points, vias and patches. Returns its last point. */
function readPath(statement: Statement, net: DefNet, vias: Vias, before?: Point): Point {
  let layer: string | undefined = statement.take("a layer");
  statement.accept("TAPER");
  while (statement.accept("TAPERRULE") || statement.accept("STYLE")) statement.take("a rule or style");
  let at = readPoint(statement, before);
  const crossed: string[] = [];
  while (!endsPath(statement.peek())) {
    if (statement.peek() === "(") {
      for (const via of crossed.splice(0)) layer &&= vias.otherLayer(via, layer);
      const to = readPoint(statement, at);
      const length = Math.hypot(to[0] - at[0], to[1] - at[1]);
      at = to;
      if (length === 0) continue;
      if (layer) net.lengthByLayer.set(layer, (net.lengthByLayer.get(layer) ?? 0) + length);
      else net.segmentsOnUnknownLayer++;
    } else if (statement.accept("MASK")) statement.number("a mask number");
    else if (statement.accept("RECT")) statement.skipPast(")");
    else if (statement.accept("VIRTUAL")) at = readPoint(statement, at);
    else {
      crossed.push(statement.take("a via"));
      net.vias += readViaCount(statement);
    }
  }
  return at;
}

/** A subnet's pins and wiring count towards its net. */
export function readNet(statement: Statement, vias: Vias): DefNet {
  const name = statement.take("a net name");
  const pins = readPins(statement);
  const net: DefNet = {
    name,
    pins,
    lengthByLayer: new Map(),
    vias: 0,
    segmentsOnUnknownLayer: 0,
    unknownAttributes: 0,
  };
  const readWiring = (): void => {
    while (WIRING.has(statement.peek() ?? "")) {
      statement.take("a wiring status");
      let at = readPath(statement, net, vias);
      while (statement.accept("NEW")) at = readPath(statement, net, vias, at);
    }
  };
  if (statement.peek() !== undefined) statement.expect("+");
  do {
    const keyword = statement.peek();
    if (statement.accept("SUBNET")) {
      statement.take("a subnet name");
      for (const found of readPins(statement)) {
        if (!pins.some(({ instance, pin }) => instance === found.instance && pin === found.pin))
          pins.push(found);
      }
      if (statement.accept("NONDEFAULTRULE")) statement.take("a rule");
    } else if (keyword && !WIRING.has(keyword) && !UNREAD_ATTRIBUTE.test(keyword)) net.unknownAttributes++;
    readWiring();
  } while (statement.skipPast("+"));
  return net;
}
