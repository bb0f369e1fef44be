import { create } from "zustand";
import { InputError } from "../../src/model/diagnostic.ts";
import { call, type InputOf, type OutputOf, type UseCaseName, type Watch } from "./api.ts";
import { queryClient } from "./queries.ts";

export interface JobState {
  running?: { step: string; fraction?: number; cancel(): void };
  /** Why the last try failed. Cancelling is no failure. */
  error?: Error;
  /** It has been started at least once on this project. */
  tried?: boolean;
}

export interface Job<Name extends UseCaseName> extends JobState {
  /** Gives undefined where the job failed or was cancelled. */
  start(input: InputOf<Name>): Promise<OutputOf<Name> | undefined>;
}

/** Jobs live here and not in their screens, so that the user can look elsewhere while one runs. */
export const useJobs = create<Partial<Record<UseCaseName, JobState>>>(() => ({}));

/** Forgets the outcomes of finished jobs, which belonged to another project or another state of this one. */
export function forgetFinishedJobs(): void {
  useJobs.setState((jobs) => Object.fromEntries(Object.entries(jobs).filter(([, job]) => job.running)), true);
}

function refreshAnswers(): Promise<void> {
  return queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== "previewImport" });
}

/** Shows `work` as the job of this name until it ends. It gives undefined where that failed or was cancelled. */
export async function trackJob<Output>(
  name: UseCaseName,
  work: (watch: Watch) => Promise<Output>,
): Promise<Output | undefined> {
  if (useJobs.getState()[name]?.running) return undefined;
  const update = (state: JobState): void => useJobs.setState({ [name]: { tried: true, ...state } });
  const controller = new AbortController();
  const progress = (step: string, fraction?: number): void =>
    update({ running: { step, fraction, cancel: () => controller.abort() } });
  progress("Starting");
  try {
    const result = await work({ signal: controller.signal, progress });
    await refreshAnswers();
    update({});
    return result;
  } catch (error) {
    const cancelled = error instanceof InputError && error.diagnostic.code === "job.cancelled";
    // A job can finish its write just as it is cancelled.
    if (cancelled) await refreshAnswers();
    update({ error: cancelled ? undefined : (error as Error) });
    return undefined;
  }
}

export function startJob<Name extends UseCaseName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name> | undefined> {
  return trackJob(name, (watch) => call(name, input, watch));
}

export function useJob<Name extends UseCaseName>(name: Name): Job<Name> {
  return { ...useJobs((jobs) => jobs[name]), start: (input) => startJob(name, input) };
}
