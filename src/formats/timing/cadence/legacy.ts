import type { Edge } from "../../../model/timing.ts";
import { type Block, malformed, type Point, type PrintedPath } from "../printed-path.ts";
import { setCapturePath, setLaunchPath } from "./clock-paths.ts";
import { readCheck, sumOf, type Term, termOf, valueOf } from "./equation.ts";
import { edgeOf, pointsOf, splitAtStartpoint } from "./points.ts";
import type { Sections } from "./sections.ts";
import type { NamedEdge, Waveforms } from "./waveforms.ts";

const FIELD = /^(?:Path +\d+: *)?(Endpoint|Beginpoint|Path Groups|Analysis View):(.*)/;
const TERM = /^(?:([-+=]) )?([A-Z][A-Za-z()/ -]{0,60}[A-Za-z)]) +(-?\d{1,12}(?:\.\d+)?)(?: |$)/;
const END = /^([^\s(]+) *\(([v^])\)(?:[a-z ]{0,24}(leading|trailing) *edge *of *'([^']*)')?/;

interface End {
  name: string;
  edge?: Edge;
  clock?: NamedEdge;
}

function termsOf(lines: string[]): Term[] {
  return lines.flatMap((line) => {
    const match = TERM.exec(line.trim());
    return match ? [termOf(match[2], match[1] ?? "+", match[3])] : [];
  });
}

/** The two ends wrap onto the following lines anywhere, even in the middle of a name. */
function fieldsOf(header: string[]): Map<string, string> {
  const fields = new Map<string, string>();
  let wrapping: string | undefined;
  for (const line of header) {
    const field = FIELD.exec(line.trimStart());
    if (field) {
      fields.set(field[1], field[2].trim());
      wrapping = field[1].endsWith("point") ? field[1] : undefined;
    } else if (wrapping) {
      fields.set(wrapping, fields.get(wrapping) + line.trim());
    }
  }
  return fields;
}

function endOf(text: string | undefined, view = ""): End | undefined {
  const match = END.exec(text ?? "");
  if (!match) return undefined;
  const [, name, mark, side, clock] = match;
  return { name, edge: edgeOf(mark), clock: side ? { view, clock, leading: side === "leading" } : undefined };
}

function clockEdgeOf(terms: Term[]): { edge: Edge; time: number } | undefined {
  const term = terms.find(({ label }) => /^Clock (?:Rise|Fall) Edge$/.test(label));
  return term && { edge: term.label.includes("Rise") ? "rise" : "fall", time: term.value };
}

/** The table gives the clock's arrival at a register. At a port only the header does. */
function launchLatency([first]: Point[], terms: Term[], edgeTime: number): number {
  const latency = sumOf(terms, /^(?!Other End).*(?:Latency|Insertion)/) ?? 0;
  if (first?.instance === undefined || first.time === undefined) return latency;
  if (sumOf(terms, /Given|\bLent\b/i)) return latency;
  return first.time - (first.drives ? (first.delay ?? 0) : 0) - edgeTime;
}

function readCapture(
  path: PrintedPath,
  clock: NamedEdge,
  terms: Term[],
  tree: Point[],
  waveforms: Waveforms,
): void {
  const otherEndArrival = valueOf(terms, "Other End Arrival Time");
  const phaseShift = sumOf(terms, /^Phase Shift/);
  if (otherEndArrival === undefined || phaseShift === undefined) return;
  if (valueOf(terms, "Path Delay") !== undefined) return;
  const sameClock = path.launch?.name === clock.clock;
  if (sameClock) waveforms.learnShift(clock, phaseShift);
  const shift = phaseShift + (sumOf(terms, /^Cycle Adjust/) ?? 0);
  const capture = waveforms.captureOf(clock, {
    otherEndArrival,
    shift,
    idealLatency: sameClock && sumOf(terms, /\(Ideal\)/) !== undefined ? path.launch?.latency : undefined,
  });
  if (typeof capture === "function") path.captureAtEnd = capture;
  else path.capture = capture;
  if (path.capture) setCapturePath(path.capture, tree, shift);
}

/** Reads a path of Innovus or Tempus that names an Endpoint and then a Beginpoint. */
export function legacyPath(block: Block, sections: Sections, waveforms: Waveforms): PrintedPath {
  const { header, table, otherEnd, otherEndTable } = sections;
  const fields = fieldsOf(header);
  const view = fields.get("Analysis View");
  const [start, end] = ["Beginpoint", "Endpoint"].map((key) => endOf(fields.get(key), view));
  if (!start || !end) throw malformed(block, 0, "This path does not name both of its ends.");
  const terms = termsOf(header);
  const arrival = terms.find(({ label }) => label === "Arrival Time");
  const slack = valueOf(terms, "Slack Time");
  if (!arrival || (slack === undefined && /MET|VIOLATED/.test(header[0].slice(0, 30)))) {
    throw malformed(block, 0, "This path lacks its arrival time or its slack.");
  }
  const startTime = valueOf(terms, "Beginpoint Arrival Time") ?? 0;
  const { tree, data: points } = splitAtStartpoint(table ? pointsOf(table, startTime) : [], start.name);
  const path: PrintedPath = {
    dialect: "cadence-legacy",
    line: block.firstLine,
    startpoint: start.name,
    endpoint: end.name,
    endEdge: end.edge,
    type: "max",
    group: fields.get("Path Groups")?.replace(/[{}]/g, "").trim(),
    corner: view,
    points,
    arrival: arrival.value,
    slack,
    resolution: 10 ** -arrival.decimals,
  };
  readCheck(path, header[0], terms);

  const launch = clockEdgeOf(terms);
  if (launch && start.clock) {
    waveforms.learnEdge(start.clock, launch.edge, launch.time);
    path.launch = { name: start.clock.clock, ...launch, latency: launchLatency(points, terms, launch.time) };
    setLaunchPath(path.launch, tree, points);
  }
  const otherTerms = termsOf(otherEnd);
  const capture = clockEdgeOf(otherTerms);
  if (capture && end.clock) waveforms.learnEdge(end.clock, capture.edge, capture.time);
  const sourceTime = valueOf(otherTerms, "Beginpoint Arrival Time") ?? capture?.time ?? 0;
  const captureTree = otherEndTable ? pointsOf(otherEndTable, sourceTime) : [];
  if (end.clock) readCapture(path, end.clock, terms, captureTree, waveforms);
  return path;
}
