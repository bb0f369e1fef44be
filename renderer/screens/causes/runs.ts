import type { Diagnosis, DiagnosisParameters } from "../../../src/app/diagnose.ts";
import type { KeptRun, RunSummary } from "../../../src/app/runs.ts";
import { predatesCorners } from "../../../src/model/causes.ts";
import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import { scopeText } from "../../../src/model/scope-words.ts";
import { runOption } from "../../state/run-label.ts";

export type DiagnosisRun = RunSummary<DiagnosisParameters>;
export type ShownRun = KeptRun<DiagnosisParameters, Diagnosis>;

/** A run as a choice in a list, with what sets it apart from a default one. */
export function runChoice(run: DiagnosisRun): { value: string; label: string } {
  const { scope, settings, fromSpeedpaths } = run.parameters;
  const { features, kernels, c, epsilonPs, seed } = settings;
  const traits = [
    fromSpeedpaths && "from patterns",
    scopeText(scope) || "all data",
    features?.join(", "),
    [kernels, c, epsilonPs].some((value) => value !== undefined) && "own SVR settings",
    seed !== 1 && `seed ${seed}`,
  ];
  return runOption(run, traits.filter(Boolean).join("; "));
}

/** Says that a run of an earlier version is not to be set beside what the other screens show. */
export function olderRunWarning({ result }: ShownRun): Diagnostic | undefined {
  if (!predatesCorners(result.causes)) return undefined;
  return {
    code: "run.older-version",
    message:
      "An earlier version made this run. It compared silicon with the timing report's own delays, so a difference of corner may show as a cause.",
    hint: "Diagnose again to compare at the tester's voltage and temperature.",
  };
}
