import type { AnswerOf } from "../../app/answers/answerers.ts";
import { answerRetime } from "../../app/answers/retime.ts";
import { basisSentences } from "../../model/corners.ts";
import type { Retiming } from "../../model/retime.ts";
import { countOf, fixed, signed } from "../../model/words.ts";
import { answering, assignments, command, decimal } from "../command.ts";
import { leftOutLines, SIMULATED_NOTE, tableLines } from "../output.ts";
import { withScopeOptions } from "../scope-options.ts";

const PATHS_SHOWN = 15;

function changedLines({ changed }: Retiming): string[] {
  if (changed.length === 0) return [];
  const rows = changed
    .slice(0, PATHS_SHOWN)
    .map(({ path, endpoint, how, basis, beforePs, afterPs }) => [
      `${path}`,
      endpoint,
      how,
      basis,
      fixed(beforePs),
      signed(afterPs - beforePs),
      fixed(afterPs),
    ]);
  const rest = changed.length - rows.length;
  return [
    "",
    ...tableLines(
      ["Path", "Endpoint", "Reached by", "On top of", "Before (ps)", "Change (ps)", "After (ps)"],
      rows,
    ),
    ...(rest > 0 ? [`  ${countOf(rest, "faster path")}: see --json.`] : []),
  ];
}

function clockLines({ clocks }: Retiming): string[] {
  if (clocks.length < 2) return [];
  const rows = clocks.map(({ clock, corner, before, after }) => [
    corner ? `${clock} at ${corner}` : clock,
    fixed(before.mhz),
    fixed(after.mhz),
    `${after.path}`,
  ]);
  return ["", ...tableLines(["Clock", "Before (MHz)", "After (MHz)", "Set by path"], rows)];
}

function retimingLines({ json }: AnswerOf<"retime">): string[] {
  return [
    json.headline,
    ...basisSentences(json.prediction),
    ...changedLines(json),
    ...clockLines(json),
    "",
    ...leftOutLines(json.notRetimed, "Not re-timed:"),
    ...json.unseen,
    ...(json.simulated ? [SIMULATED_NOTE] : []),
  ];
}

export const retimeCommand = withScopeOptions(
  command("retime", "time the paths again from Liberty and SPEF, and try changes")
    .argument("<project>")
    .option("--swap <instance=cell>", "give an instance another cell; may be repeated", assignments(String))
    .option(
      "--load <net=fF>",
      "add capacitance to a net, a pin's net or an instance's output; negative takes it away; may be repeated",
      assignments(decimal),
    )
    .option("--apply-causes", "take in the newest diagnosis"),
).action(answering(answerRetime, retimingLines));
