import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../model/diagnostic.ts";
import { hasStages } from "../../model/timing.ts";
import {
  type ByteSource,
  emptyNotes,
  type Format,
  type Head,
  type Reading,
  type ReadOptions,
} from "../format.ts";
import { readText } from "../text.ts";
import { ReportBuilder } from "./report-builder.ts";
import { OPENERS, Scanner } from "./scanner.ts";
import { NO_PATHS, SUMMARY } from "./surroundings.ts";

/** The first path may lie far into a log, so the tools' banners, prompts and messages count too. */
const SIGNS = [
  OPENERS.pointTable,
  /^[ \t]*Path +\d+: *(?:MET|VIOLATED|UNCONSTRAINED|Endpoint:)/m,
  /^[ \t]*(?:\{\s*)?"checks" *: *\[\s*(?:\]|\{\s*"(?:type|path_group|crpr|data_arrival_time)")/m,
  NO_PATHS,
  new RegExp(`${SUMMARY.source}.*\\n[ \\t]*[-+|]-{5}`, "m"),
  /^[ \t]*(?:Report : timing|Timing slack *: )/m,
  /^# +Command: +report_timing/m,
  /^(?:OpenSTA|OpenROAD) v?[\da-f]/m,
  /^[ \t]*(?:PrimeTime|Design Compiler|DC Ultra|IC Compiler|Fusion Compiler)(?: II| Graphical)? ?(?:\((?:R|TM)\))? *$/m,
  /^Cadence (?:Innovus|Tempus|Genus|Encounter)\((?:R|TM)\)/m,
  /^(?:(?:pt|dc|icc2?|fc)_shell(?:-\w+)?|(?:innovus|tempus) \d+|@(?:innovus|tempus|genus)[\w: ]{0,40})>/m,
  /^(?:Warning|Information): .*\((?:UITE|UID|UIC|PTE|TIM|RC|LNK|PARA|OPT)-\d+\)/m,
  /^(?:\*\*WARN: \((?:IMP|TA|TCLCMD)|\[(?:INFO|WARNING) [A-Z]{3}-\d{4}\])/m,
  /^(?:[a-z]+ ){0,3}report_(?:checks|tns|wns)\b.*\n[-=]{20}/m,
];

/** Without what consoles and web pages add: colour codes, NULs and non-breaking spaces. */
function plain(text: string): string {
  const uncoloured = text.includes("\u001b") ? stripVTControlCharacters(text) : text;
  return uncoloured.replaceAll("\0", "").replaceAll("\u00a0", " ");
}

function recognises(head: Head): boolean {
  const text = plain(head.text);
  return SIGNS.some((sign) => sign.test(text));
}

/** Throws unless the file itself says that there are no paths. */
function requireStatedEmpty({ bareHeaders, surroundings }: Scanner, file: string, lastLine: number): void {
  if (bareHeaders > 0 || surroundings.summaryTables > 0) {
    throw new InputError({
      code: "timing.summary-only",
      file,
      message: "This report does not list its paths in a layout that gives their clocks and cells.",
      hint:
        "Write it with report_timing -path_type full (Synopsys, Innovus, Tempus), report_timing under the " +
        "Stylus interface (Genus) or report_checks -format full (OpenSTA). The scripts in assets/tcl do so.",
    });
  }
  if (surroundings.saysNoPaths) return;
  throw new InputError({
    code: "timing.no-report",
    file,
    line: lastLine,
    message:
      "This comes from a timing tool, but it ends before any path, and does not say that there are none.",
    hint: "Check that it is the output of report_timing or report_checks, and that it was not cut off.",
  });
}

async function read(source: ByteSource, options: ReadOptions): Promise<Reading> {
  const file = source.name;
  const notes = emptyNotes();
  const builder = new ReportBuilder(file, notes);
  const scanner = new Scanner(file, notes, (path) => builder.add(path));
  let lastLine = 0;
  for await (const block of readText(source)) {
    const lines = plain(block).split("\n");
    if (block.endsWith("\n")) lines.pop();
    for (const line of lines) scanner.read(line, ++lastLine);
  }
  scanner.end(lastLine);
  if (builder.isEmpty) {
    requireStatedEmpty(scanner, file, lastLine);
    notes.warnings.push({
      code: "timing.no-paths",
      file,
      message: "The report has no paths.",
      hint: "Check the constraints, and any slack limit on the report command.",
    });
  }
  return { report: builder.finish(scanner.surroundings.dialect ?? "opensta", options), notes };
}

/** One format for all dialects, because only the paths of a log tell which it is. */
export const timingReport: Format = {
  kind: "timing",
  title: "Timing report",
  revisions: [
    {
      adds: "clock paths, capture cells and their slews",
      concerns: ({ report }) => Boolean(report?.paths.some(hasStages)),
    },
  ],
  recognises,
  read,
};
