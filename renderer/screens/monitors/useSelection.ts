import { useEffect } from "react";
import { monitorSettingsSchema, type MonitorSettings } from "../../../src/model/monitors.ts";
import { useJob, type JobState } from "../../state/jobs.ts";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { useView, type Choices, type ShownRun } from "./view.ts";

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

/** The selection on show. A first selection, and the study of each, start by themselves. */
export function useSelection(choices?: Choices): Selection {
  const { project } = useProject();
  const [job, studyJob] = [useJob("select"), useJob("studySelection")];
  const kept = useAnswer("getSelection", { project, run: useView((view) => view.run) });
  const { unsaved, studied } = useView();
  const run = unsaved?.run ?? kept.data;

  const select = async (settings: MonitorSettings): Promise<void> => {
    studyJob.running?.cancel();
    const made = await job.start({ project, settings });
    if (!made) return;
    const own = {
      parameters: { settings },
      result: made.result,
      study: undefined,
      stale: false,
      renumbered: false,
    };
    useView.setState({
      run: undefined,
      monitor: undefined,
      unsaved: made.unsaved && { run: own, why: made.unsaved },
    });
  };
  const startStudy = async (): Promise<void> => {
    if (!run) return;
    useView.setState({ studied: run.id });
    const made = await studyJob.start({ project, run: run.id ?? run.parameters.settings });
    const why = unsaved?.why ?? made?.unsaved;
    if (made && why) useView.setState({ unsaved: { run: { ...run, study: made.result }, why } });
  };

  useEffect(() => {
    if (run === null && choices?.paths && !job.tried) void select(DEFAULT_SETTINGS);
    const isIdle = !job.running && !studyJob.running && !kept.isFetching;
    if (run?.id !== undefined && !run.study && !run.renumbered && studied !== run.id && isIdle)
      void startStudy();
  });
  return {
    run,
    error: kept.error,
    settings: run?.parameters.settings ?? DEFAULT_SETTINGS,
    job,
    studyJob,
    select,
    startStudy,
  };
}
