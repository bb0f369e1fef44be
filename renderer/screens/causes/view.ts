import type { Diagnosis, DiagnosisParameters } from "../../../src/app/diagnose.ts";
import type { NewRun } from "../../../src/app/runs.ts";
import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import { startJob } from "../../state/jobs.ts";
import { projectStore } from "../../state/workbench.ts";
import type { ShownRun } from "./runs.ts";

interface View {
  tab: string;
  /** The default is the newest. */
  run?: number;
  cause?: string;
  feature?: string;
  /** A run that a read-only or full project could not keep. */
  unsaved?: { run: ShownRun; why: Diagnostic };
}

/** What the screen shows. It outlives the screen, so that Back from a cause's paths returns to that cause. */
export const useView = projectStore<View>({ tab: "causes" });

/** Turns to a diagnosis that has just been made, whether or not the project could keep it. */
export function showDiagnosis(
  { result, unsaved: why }: NewRun<Diagnosis>,
  parameters: DiagnosisParameters,
): void {
  const own = {
    id: 0,
    createdAt: new Date().toISOString(),
    parameters,
    headline: result.causes.headline,
    stale: false,
    renumbered: false,
    result,
  };
  useView.setState({ run: undefined, cause: undefined, unsaved: why && { run: own, why } });
}

export async function diagnoseAndShow(project: string, parameters: DiagnosisParameters): Promise<void> {
  const made = await startJob("diagnose", { project, ...parameters });
  if (made) showDiagnosis(made, parameters);
}
