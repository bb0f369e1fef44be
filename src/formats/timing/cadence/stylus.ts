import type { Edge } from "../../../model/timing.ts";
import { PS_PER, type TimeUnit } from "../../../model/units.ts";
import { type Block, malformed, type Point, type PrintedClock, type PrintedPath } from "../printed-path.ts";
import { setCapturePath, setLaunchPath } from "./clock-paths.ts";
import { readCheck, sumOf, type Term, termOf, valueOf } from "./equation.ts";
import { edgeOf, loadUnitOf, pointsOf, splitAtStartpoint } from "./points.ts";
import type { Sections } from "./sections.ts";
import { numberIn } from "./table.ts";

const FIELD = /^\s*(Startpoint|Endpoint|Clock|Group|View|Analysis View): +(?:\(([RF])\) +)?(\S.*)/;
const TERM = /^\s*([A-Z][A-Za-z ]{0,40}):([-+=])/;
const TIME_UNIT = /[ (](fs|ps|ns|us)\)/;

interface Field {
  text: string;
  edge?: Edge;
}

/** The equation begins in two columns and goes on in the left one. */
interface Equation {
  terms: Term[];
  launchTerms: Term[];
}

/** A clock is keyed by the end above it, as in "Endpoint Clock". */
function fieldsOf(header: string[]): Map<string, Field> {
  const fields = new Map<string, Field>();
  let end = "";
  for (const line of header) {
    const [, key, mark, text] = FIELD.exec(line) ?? [];
    if (key === undefined) continue;
    if (key.endsWith("point")) end = key;
    fields.set(key === "Clock" ? `${end} Clock` : key, { text: text.trimEnd(), edge: edgeOf(mark) });
  }
  return fields;
}

function equationOf(header: string[]): Equation {
  const equation: Equation = { terms: [], launchTerms: [] };
  const launchColumn = header.find((line) => /^\s*Capture +Launch/.test(line))?.indexOf("Launch") ?? Infinity;
  for (const line of header) {
    const term = TERM.exec(line);
    if (!term) continue;
    const cells = [...line.slice(term[0].length).matchAll(/\S+/g)].filter(([text]) => !text.startsWith("("));
    cells.slice(0, 2).forEach(({ 0: text, index }, i) => {
      const isLaunch = i === 1 || (cells.length === 1 && term[0].length + index >= launchColumn);
      if (numberIn(text) === undefined) return;
      (isLaunch ? equation.launchTerms : equation.terms).push(termOf(term[1], term[2], text));
    });
  }
  return equation;
}

function cycleShiftOf(terms: Term[]): number {
  return sumOf(terms, /^(?:Cycle Adjust|Phase Shift)/) ?? 0;
}

/** At an input port, `Drv Adjust` is the port's drive and no part of the clock. */
function clockOf(field: Field | undefined, terms: Term[], atPort: boolean): PrintedClock | undefined {
  const time = valueOf(terms, "Clock Edge");
  if (!field?.edge || time === undefined) return undefined;
  return {
    name: field.text,
    edge: field.edge,
    time: time + cycleShiftOf(terms),
    latency: sumOf(terms, atPort ? /Latency$/ : /Latency$|^Drv Adjust/),
  };
}

/** On a row that stands for a whole cell, Innovus and Tempus print the slew at its input, Genus at its output. */
function moveSlewsToInputs(points: Point[]): void {
  for (const point of points.filter(({ inputPin }) => inputPin !== undefined)) {
    point.inputSlew = point.slew;
    point.slew = undefined;
  }
}

/** Reads a path of Genus, or of Innovus or Tempus under the Stylus interface. */
export function stylusPath(block: Block, { header, table, otherEndTable }: Sections): PrintedPath {
  const fields = fieldsOf(header);
  const [start, end] = [fields.get("Startpoint"), fields.get("Endpoint")];
  if (!start || !end) throw malformed(block, 0, "This path does not name both of its ends.");
  const { terms, launchTerms } = equationOf(header);
  const dataPath = terms.find(({ label }) => label === "Data Path");
  const slack = valueOf(terms, "Slack");
  if (!dataPath || (slack === undefined && /MET|VIOLATED/.test(header[0].slice(0, 30)))) {
    throw malformed(block, 0, "This path lacks its data path delay or its slack.");
  }
  // `Arrival` is the clock's, so the data's is the table's last, or else a sum.
  const startTime = (valueOf(terms, "Launch Clock") ?? 0) + (valueOf(terms, "Input Delay") ?? 0);
  const { tree, data: points } = splitAtStartpoint(table ? pointsOf(table, startTime) : [], start.text);
  const captureTree = otherEndTable ? pointsOf(otherEndTable, valueOf(terms, "Clock Edge") ?? 0) : [];
  const isGenus =
    dataPath.decimals === 0 || (dataPath.operator === "-" && !/Hold|Removal|Early/.test(header[0]));
  if (!isGenus) moveSlewsToInputs([...tree, ...points, ...captureTree]);
  const unit = TIME_UNIT.exec(`${header[0]} ${table?.headings.join(" ")}`)?.[1] as TimeUnit | undefined;
  const path: PrintedPath = {
    dialect: "cadence-stylus",
    line: block.firstLine,
    startpoint: start.text,
    endpoint: end.text,
    endEdge: end.edge,
    type: "max",
    group: fields.get("Group")?.text,
    corner: (fields.get("View") ?? fields.get("Analysis View"))?.text,
    launch: clockOf(fields.get("Startpoint Clock"), launchTerms, points[0]?.instance === undefined),
    capture: clockOf(fields.get("Endpoint Clock"), terms, false),
    points,
    arrival: points.at(-1)?.time ?? startTime + dataPath.value,
    slack,
    resolution: 10 ** -dataPath.decimals,
    psPerUnit: unit && PS_PER[unit],
    ffPerLoadUnit: table && loadUnitOf(table),
  };
  readCheck(path, header[0], terms);
  if (path.launch) setLaunchPath(path.launch, tree, points);
  if (path.capture) setCapturePath(path.capture, captureTree, cycleShiftOf(terms));
  return path;
}
