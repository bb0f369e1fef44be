import { Option } from "commander";
import { answerCone } from "../../app/answers/cone.ts";
import {
  describeAccount,
  describeCause,
  describeGates,
  describeMultipleSwitch,
  describePattern,
  describeTurn,
  GATE_SIGMA,
  rankedParameters,
  shareOfDies,
  totalPushOut,
  type Alternative,
  type Candidate,
  type ConeAnalysis,
  type Explanation,
} from "../../model/cone.ts";
import { LAUNCH_STYLES } from "../../model/patterns.ts";
import { countOf, fixed, percent, signed } from "../../model/words.ts";
import { answering, assignments, command, commaList, decimal, integer } from "../command.ts";
import { tableLines } from "../output.ts";

const ROWS_SHOWN = 8;
const blankOr = (value: number | undefined): string => (value === undefined ? "" : fixed(value));

function candidateLines(candidates: Candidate[]): string[] {
  const rows = candidates
    .slice(0, ROWS_SHOWN)
    .map(({ endpoint, lowPs, needsPs, highPs, verdict }) => [
      endpoint,
      ...[lowPs, needsPs, highPs].map(blankOr),
      verdict,
    ]);
  const rest = candidates.length - rows.length;
  return [
    ...tableLines(["Endpoint", "At least (ps)", "Needs (ps)", "At most (ps)", "Verdict"], rows),
    ...(rest > 0 ? [`  ${countOf(rest, "more endpoint")}: see --json.`] : []),
  ];
}

function stageLines({ stages }: Explanation): string[] {
  const rows = stages.map(({ instance, cell = "port", edge, arrivalPs, delayPs, share, isMain, pushOut }) => [
    isMain ? instance : `${instance} (branch)`,
    cell,
    edge,
    fixed(delayPs),
    fixed(arrivalPs),
    percent(share),
    ...[pushOut?.allPs, pushOut?.filteredPs].map(blankOr),
  ]);
  return tableLines(
    ["Instance", "Cell", "Edge", "Delay (ps)", "Arrival (ps)", "Share", "Push-out (ps)", "Filtered (ps)"],
    rows,
  );
}

function alternativeLines(alternative: Alternative): string[] {
  const { share, turns, account } = alternative;
  const does = account ? describeAccount(account) : "does not switch";
  const causes = turns.map(
    (turn) => `${describeTurn(turn)} (${fixed(turn.marginPs)} ps away): ${describeGates(turn)}`,
  );
  return [
    `  On ${shareOfDies(share)}, it ${does}, as`,
    ...(causes.length > 0 ? causes : [describeCause(alternative)]).map((cause) => `    ${cause}`),
  ];
}

function variationLines({ linearError, holdsOn, alternatives = [] }: Explanation): string[] {
  const varied = `With ${percent(GATE_SIGMA)} variation of each gate`;
  return [
    holdsOn === undefined
      ? `${varied}, this endpoint changes in ways that the linear model does not follow, so these sensitivities may not hold.`
      : `${varied}, the linear model was within ${percent(linearError, 2)} of simulation. This path holds on ${shareOfDies(holdsOn)} of simulated dies.`,
    ...alternatives.flatMap(alternativeLines),
  ];
}

function explanationLines(explanation: Explanation): string[] {
  const { endpoint, path, stages, isGlitch } = explanation;
  const pushOut = totalPushOut(explanation);
  const switches = stages.flatMap(({ instance, multipleSwitch }) =>
    multipleSwitch
      ? `Multiple-input switching at ${instance}: ${describeMultipleSwitch(multipleSwitch)}.`
      : [],
  );
  const ranked = rankedParameters(explanation).slice(0, ROWS_SHOWN);
  return [
    "",
    `Causal path to ${endpoint} (${path === undefined ? "in no report" : `path ${path}`})${isGlitch ? ", which ends a glitch" : ""}:`,
    ...stageLines(explanation),
    "",
    ...(switches.length > 0 ? switches : ["No multiple-input switching."]),
    ...(pushOut
      ? [
          `Coupling adds at most ${fixed(pushOut.allPs)} ps, or ${fixed(pushOut.filteredPs)} ps from the aggressors that switch against it (filtered).`,
        ]
      : []),
    "",
    ...tableLines(
      ["Instance", "Parameter", "ps for +10%"],
      ranked.map(({ instance, parameter, ps }) => [instance, parameter, signed(ps)]),
    ),
    ...variationLines(explanation),
  ];
}

function coneLines(analysis: ConeAnalysis): string[] {
  return [
    analysis.headline,
    describePattern(analysis),
    "",
    ...candidateLines(analysis.candidates),
    ...analysis.explanations.slice(0, 1).flatMap(explanationLines),
  ];
}

export const coneCommand = command("cone", "explain one failing cycle gate by gate")
  .argument("<project>")
  .option("--pattern <name>", "the failing pattern, among those imported or in --file")
  .option("--file <file>", "a file of two-vector patterns")
  .addOption(
    new Option("--generate [path]", "generate a pattern for this path, or for the slowest that can have one")
      .argParser(integer(1))
      .conflicts(["pattern", "file"]),
  )
  .addOption(new Option("--launch <style>", "how a generated pattern is launched").choices(LAUNCH_STYLES))
  .option(
    "--hold <pin=0|1>",
    "keep a port, net or output pin constant; may be repeated",
    assignments(integer(0, 1)),
  )
  .option("--endpoint <names>", "candidate registers, pins or output ports", commaList)
  .option("--variation <percent>", "how far a stage may be from its calculated delay (default: 5)", decimal)
  .option(
    "--slow <instance=percent>",
    "simulate a gate as this much slower; may be repeated",
    assignments(decimal),
  )
  .option("--top <module>", "the top module, where the netlist has several")
  .action(answering(answerCone, ({ json }) => coneLines(json)));
