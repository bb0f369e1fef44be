import type { DiagnosisParameters } from "../../src/app/diagnose.ts";
import type { RunningJob } from "../../src/app/jobs/protocol.ts";
import type { NewRun } from "../../src/app/runs.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { openProject } from "../import/pending.ts";
import { showDiagnosis } from "../screens/causes/view.ts";
import { rejoin, runningJobs, type OutputOf, type UseCaseName } from "../state/api.ts";
import { trackJob, useJobs } from "../state/jobs.ts";
import { useWorkbench } from "../state/workbench.ts";

/** These make a file for the page that asked, and change nothing that a reloaded page could show. */
const DOWNLOADS: UseCaseName[] = ["exportFile", "writeReport", "generatePatterns"];

const projectOf = ({ input }: RunningJob): string | undefined => (input as { project?: string }).project;

function belongsHere(job: RunningJob): boolean {
  if (DOWNLOADS.includes(job.name)) return false;
  const { project, screen } = useWorkbench.getState();
  const makesProject = job.name === "demo" || job.name === "importFiles";
  return (makesProject && screen === "start") || projectOf(job) === project;
}

/** Follows a job to its end, and then does what the page that started it would have done. */
async function resume(job: RunningJob): Promise<void> {
  const { id, name, input } = job;
  const result = await trackJob(name, (watch) => rejoin<unknown>(id, watch));
  if (!result) return;
  if (name === "demo") return openProject((result as OutputOf<"demo">).project, "causes");
  if (name === "importFiles") return openProject(projectOf(job)!);
  if (name === "diagnose") return showDiagnosis(result as OutputOf<"diagnose">, input as DiagnosisParameters);
  const { unsaved } = result as NewRun<unknown>;
  if (unsaved) useJobs.setState({ [name]: { tried: true, error: new InputError(unsaved) } });
}

/** Takes up the jobs that were under way when the window was reloaded. It does not wait for them to end. */
export async function resumeJobs(): Promise<void> {
  // If the server has gone, the first screen says so.
  const jobs = await runningJobs().catch(() => []);
  for (const job of jobs.filter(belongsHere)) void resume(job);
}
