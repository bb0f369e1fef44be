import type { Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import { unescaped } from "../../model/names.ts";
import { pinsOf, type ReportedPin } from "../../model/path-pins.ts";
import { countOf, listOf } from "../../model/words.ts";

export type AtpgTool = "testmax" | "tessent";

interface Dialect {
  title: string;
  /** Those of a path's pins that the tool wants. */
  choose(pins: ReportedPin[]): ReportedPin[];
  needsEdges: boolean;
  define(name: string, pins: ReportedPin[]): string[];
}

/** Neither format can escape these. */
const UNWRITABLE = /["\p{Cc}]/u;
const PLAIN = /^(?!.*\/\/)[\w/.[\]]+$/;

const DIALECTS: Record<AtpgTool, Dialect> = {
  testmax: {
    title: "TestMAX",
    // A gate's output stands in where the report does not give its input.
    choose: (pins) =>
      pins.filter(({ role }, i) => role !== "launch" && (role !== "output" || pins[i - 1].role !== "input")),
    needsEdges: true,
    define: (name, pins) => [
      "$path {",
      `  $name ${name} ;`,
      "  $transition {",
      ...pins.map((pin) => `    "${pin.name}" ${pin.edge === "rise" ? "^" : "v"} ;`),
      "  }",
      "}",
    ],
  },
  tessent: {
    title: "Tessent",
    choose: (pins) => pins,
    needsEdges: false,
    define: (name, pins) => [
      `PATH "${name}" =`,
      ...pins.map((pin) => `  PIN ${PLAIN.test(pin.name) ? pin.name : `"${pin.name}"`} ;`),
      "END ;",
    ],
  },
};

function obstacle({ stages }: Path, pins: ReportedPin[], { needsEdges }: Dialect): string | undefined {
  if (stages.length === 0 || stages.some(({ outputPin }) => !outputPin))
    return "the report does not give their pins";
  if (needsEdges && pins.some(({ edge }) => !edge)) return "the report does not give their edges";
  return pins.some(({ name }) => UNWRITABLE.test(name))
    ? "a pin's name has a quotation mark or a control character"
    : undefined;
}

function cautions(written: Path[], tool: AtpgTool): Diagnostic[] {
  const vague = written.filter(({ stages }) => stages.slice(1).some(({ inputPin }) => !inputPin));
  const noInputs = {
    code: "export.no-input-pins",
    message: `${countOf(vague.length, "path is", "paths are")} defined by output pins only, which ${DIALECTS[tool].title} may refuse.`,
    hint: "Write the timing report with input pins.",
  };
  const noEdges = {
    code: "export.no-edges",
    message: "These definitions carry no edge, but each name stands for one.",
    hint: "Measure the launch edge that the CSV export gives.",
  };
  return [...(vague.length > 0 ? [noInputs] : []), ...(tool === "tessent" ? [noEdges] : [])];
}

/** Path definitions for ATPG, under the names that tester data joins by. Copies of a path are written once. */
export function writePathDefinitions(
  paths: Path[],
  tool: AtpgTool,
): { text: string; warnings: Diagnostic[] } {
  const dialect = DIALECTS[tool];
  const drafts = Array.from(new Map(paths.map((path) => [path.name, path])).values(), (path) => {
    const pins = dialect.choose(pinsOf(path)).map((pin) => ({ ...pin, name: unescaped(pin.name) }));
    return { path, pins, why: obstacle(path, pins, dialect) };
  });
  const written = drafts.filter(({ why }) => !why);
  const omissions = Array.from(
    Map.groupBy(
      drafts.filter(({ why }) => why),
      ({ why }) => why,
    ),
    ([why, group]): Diagnostic => ({
      code: "export.undefinable",
      message: `${countOf(group.length, "path")} cannot be defined for ${dialect.title}, because ${why}: ${listOf(group.map(({ path }) => `${path.number}`))}.`,
      hint: "Import a report with input pins and edges, or export CSV.",
    }),
  );
  if (written.length === 0 && omissions.length > 0) throw new InputError(omissions[0]);
  return {
    text: written.map(({ path, pins }) => `${dialect.define(path.name, pins).join("\n")}\n`).join("\n"),
    warnings: [
      ...omissions,
      ...cautions(
        written.map(({ path }) => path),
        tool,
      ),
    ],
  };
}
