import type { Diagnosis, DiagnosisParameters } from "../../../src/app/diagnose.ts";
import type { KeptRun, RunSummary } from "../../../src/app/runs.ts";
import { describeScope } from "../../../src/model/scope-words.ts";

export type DiagnosisRun = RunSummary<DiagnosisParameters>;
export type ShownRun = KeptRun<DiagnosisParameters, Diagnosis>;

/** A run as a choice in a list: its number, and what sets it apart from a default one. */
export function runChoice({ id, parameters: { scope, settings, fromSpeedpaths } }: DiagnosisRun): {
  value: string;
  label: string;
} {
  const traits = [
    ...(fromSpeedpaths ? ["from patterns"] : []),
    ...describeScope(scope).map(({ text }) => text),
    ...(settings.features ? [settings.features.join(", ")] : []),
  ];
  return { value: `${id}`, label: `Run ${id}: ${traits.join("; ") || "all data"}` };
}
