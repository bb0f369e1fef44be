// Writes docs/messages.md: `npm run messages`.
import { writeFileSync } from "node:fs";
import { packageFile } from "../src/package-file.ts";
import { allMessages, type Message } from "./message-codes.ts";

export const CATALOGUE_FILE = packageFile("docs/messages.md");

const INTRODUCTION = `# Message codes

Every error and warning has a code, which the terminal prints in brackets and JSON gives as \`code\`. Scripts should
test the code, because the wording may change. Below, "…" stands for a name or a value, and N for a count. Where a code
has several messages, each has a row. A row in italics describes a message whose words depend on the case.

\`npm run messages\` makes this page from the source, so do not edit it.`;

/** For the codes whose message is put together at run time, or far from the code. */
const DESCRIPTIONS: Record<string, string> = {
  "atdf.syntax": "A record of an ATDF file cannot be read.",
  "cone.cannot-generate": "No pattern can be generated for the path.",
  "corner.moved": "The exported predictions have been moved to the tester's condition.",
  "corner.unknown": "No library of the design's cells matches the name.",
  "data.lots-differ": "The lots differ in overall speed.",
  "data.wafers-differ": "The wafers of a lot differ in overall speed.",
  "design.partial-join": "Only a part of the report joins a design file.",
  "join.bad-pattern": "The regular expression that joins tests to paths is not valid.",
  "liberty.value": "An attribute of the library has a value that cannot be used.",
  "netlist.connection": "An instance's connections do not fit its cell or module.",
  "node.unsupported": "The script's Node is too old, and no newer one was installed with Slackscope.",
  "paths.malformed": "A list of paths, or of path definitions, cannot be read.",
  "report.caution": "A section of the report carries a caution, which the message repeats.",
  "run.missing": "The project has no such run.",
  "settings.invalid": "An option or a setting is unknown or has a wrong value. The message names it.",
  "shmoo.holes": "The shmoo has stray fails inside the passing region. The wall ignores them.",
  "shmoo.stray-passes": "The shmoo has stray passes beyond the wall. The wall ignores them.",
  "spef.syntax": "A statement of the SPEF file cannot be read.",
  "timing.clock-sum-mismatch":
    "The clock tree's gates do not add up to the clock's latency, and were left out.",
  "timing.malformed": "A path of the timing report cannot be read.",
  "timing.no-cell-names": "The report does not name the library cells.",
  "timing.no-edges": "The report does not say which cells rise and which fall.",
  "timing.no-stages": "The report does not list the cells.",
  "timing.sum-mismatch": "A path's stages do not add up to its printed arrival.",
  "verilog.directive": "A compiler directive in the netlist cannot be followed.",
  "verilog.duplicate": "A module has two instances of the same name.",
  "weights.malformed": "The file of risk weights cannot be read.",
};

const escaped = (text: string): string => text.replace(/[|*<]/g, "\\$&");

function rowsOf(code: string, messages: Message[]): string[] {
  const row = (text: string, hint = ""): string => `| \`${code}\` | ${text} | ${escaped(hint)} |`;
  if (code in DESCRIPTIONS) return [row(`_${DESCRIPTIONS[code]}_`, messages.find(({ hint }) => hint)?.hint)];
  const rows = messages.flatMap(({ text, hint }) => (text ? row(escaped(text), hint) : []));
  if (rows.length > 0) return [...new Set(rows)];
  throw new Error(`The message of ${code} is not written beside it. Describe it in ${import.meta.filename}.`);
}

/** The page, with a section for each area: the part of a code before its dot. */
export function catalogue(messages: Message[]): string {
  const byCode = Map.groupBy(messages, ({ code }) => code);
  const byArea = Map.groupBy([...byCode.keys()].sort(), (code) => code.split(".")[0]);
  const sections = Array.from(byArea, ([area, codes]) =>
    [
      `## ${area}\n`,
      "| Code | Message | What to do |",
      "| --- | --- | --- |",
      ...codes.flatMap((code) => rowsOf(code, byCode.get(code)!)),
    ].join("\n"),
  );
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (import.meta.main) writeFileSync(CATALOGUE_FILE, catalogue(allMessages()));
