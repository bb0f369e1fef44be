export type Role = "fanout" | "load" | "slew" | "derate" | "crosstalk" | "delay" | "time" | "other";

const ROLES = new Map<string, Role>([
  ["Fanout", "fanout"],
  ["Cap", "load"],
  ["Trans", "slew"],
  ["Slew", "slew"],
  ["Derate", "derate"],
  ["Delta", "crosstalk"],
  ["Incr", "delay"],
  ["Delay", "delay"],
  ["Path", "time"],
  ["Time", "time"],
]);

export interface Column {
  heading: string;
  role: Role;
  /** Numbers end about where their heading does. */
  end: number;
}

export interface Columns {
  /** The columns of numbers, of which the running time is the last. */
  list: Column[];
  /** Where the names begin, if they follow the numbers. */
  namesStart?: number;
  hasFanout: boolean;
  hasLoad: boolean;
  hasLocation: boolean;
  isOpenSta: boolean;
}

function parseHeading(line: string): Columns | undefined {
  const words = [...line.matchAll(/\S+/g)];
  const names = words.find(([word]) => word === "Point" || word === "Description");
  if (!names) return undefined;
  const list = words
    .filter((word) => word !== names)
    .map(({ 0: heading, index }): Column => ({
      heading,
      role: ROLES.get(heading) ?? "other",
      end: index + heading.length,
    }));
  // With -variation, Incr and Path each end in a Value. Those add up; Sensit and Corner do not.
  const [incr, path] = list.filter(({ heading }) => heading === "Value").slice(-2);
  if (path) [incr.role, path.role] = ["delay", "time"];
  const time = list.findLastIndex(({ role }) => role === "time");
  if (time < 0) return undefined;
  return {
    list: list.slice(0, time + 1),
    namesStart: names === words[0] ? undefined : names.index,
    hasFanout: list.some(({ role }) => role === "fanout"),
    hasLoad: list.some(({ role }) => role === "load"),
    hasLocation: line.includes("Location"),
    isOpenSta: names[0] === "Description",
  };
}

/** Every path has a heading of its own, but it is nearly always the same as the last. */
let last: { line: string; columns: Columns } | undefined;

/** The columns that a line announces, if it is the heading of a point table. */
export function columnsOf(line: string): Columns | undefined {
  if (line === last?.line) return last.columns;
  const columns = parseHeading(line);
  if (columns) last = { line, columns };
  return columns;
}
