import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import { monitorSettingsSchema, type MonitorSettings } from "../../../src/model/monitors.ts";
import { useJob, type JobState } from "../../state/jobs.ts";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { useView, type ShownRun } from "./view.ts";

export const DEFAULT_SETTINGS = monitorSettingsSchema.parse({});

interface Selection {
  /** Null where there is none, and undefined while that is not yet known. */
  run: ShownRun | null | undefined;
  error: Error | null;
  settings: MonitorSettings;
  job: JobState;
  studyJob: JobState;
  select(settings: MonitorSettings): Promise<void>;
  startStudy(): void;
}

/** The selection on show. The methods are compared after each new selection, and otherwise only when asked. */
export function useSelection(): Selection {
  const { project } = useProject();
  const [job, studyJob] = [useJob("select"), useJob("studySelection")];
  const kept = useAnswer("getSelection", { project, run: useView((view) => view.run) });
  const unsaved = useView((view) => view.unsaved);
  const run = unsaved?.run ?? kept.data;

  const study = async (of: ShownRun, whyUnsaved?: Diagnostic): Promise<void> => {
    const made = await studyJob.start({ project, run: of.id ?? of.parameters.settings });
    const why = whyUnsaved ?? made?.unsaved;
    if (made && why) useView.setState({ unsaved: { run: { ...of, study: made.result }, why } });
  };
  const select = async (settings: MonitorSettings): Promise<void> => {
    studyJob.running?.cancel();
    const made = await job.start({ project, settings });
    if (!made) return;
    const { id, result, unsaved: why } = made;
    const own = { id, parameters: { settings }, result, study: undefined, stale: false, renumbered: false };
    useView.setState({ run: undefined, monitor: undefined, unsaved: why && { run: own, why } });
    if (!why) await study(own);
  };
  return {
    run,
    error: kept.error,
    settings: run?.parameters.settings ?? DEFAULT_SETTINGS,
    job,
    studyJob,
    select,
    startStudy: () => void (run && study(run, unsaved?.why)),
  };
}
