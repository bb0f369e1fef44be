import type { JobEvent, RunningJob } from "../../src/app/jobs/protocol.ts";
import type { InputOf, OutputOf, UseCaseName } from "../../src/app/use-cases.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import type { Progress } from "../../src/model/progress.ts";

export type { InputOf, OutputOf, UseCaseName };

const token = new URLSearchParams(location.search).get("token");
const API = token ? `/${token}/api` : "/api";

function disconnected(): InputError {
  return new InputError({
    code: "api.disconnected",
    message: "Slackscope is no longer running at this address.",
    hint: "Start it again and open the address that it prints. Your project is as it was.",
  });
}

async function send(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(`${API}/${path}`, init).catch(() => undefined);
  if (!response || response.status === 401) throw disconnected();
  if (response.ok) return response;
  throw new InputError({
    code: "api.refused",
    message: `The request failed (${response.status}).`,
    hint: "Check that the disk is not full.",
  });
}

async function* linesOf(response: Response): AsyncGenerator<string> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop()!;
    yield* lines;
  }
}

/** Aborting `signal` cancels a job. */
export interface Watch {
  signal?: AbortSignal;
  progress?: Progress;
}

async function outcomeOf<Output>(
  job: string,
  events: Response,
  { signal, progress }: Watch,
): Promise<Output> {
  const cancel = (): void => void send(`jobs/${job}`, { method: "DELETE" }).catch(() => {});
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  let last: JobEvent<Output> | undefined;
  for await (const line of linesOf(events)) {
    last = JSON.parse(line);
    if (last?.type === "progress") progress?.(last.step, last.fraction);
  }
  if (last?.type === "result") return last.result;
  throw last?.type === "error" ? new InputError(last.error) : disconnected();
}

/** Runs a use case. A failure is thrown as `InputError`. */
export async function call<Name extends UseCaseName>(
  name: Name,
  input: InputOf<Name>,
  watch: Watch = {},
): Promise<OutputOf<Name>> {
  const job = crypto.randomUUID();
  const events = await send(`call/${name}?job=${job}`, { method: "POST", body: JSON.stringify(input) });
  return outcomeOf(job, events, watch);
}

export async function runningJobs(): Promise<RunningJob[]> {
  return (await send("jobs", { method: "GET" })).json();
}

/** As `call`, for a job that is under way. It gives undefined where the job has ended meanwhile. */
export async function rejoin<Output>(job: string, watch: Watch): Promise<Output | undefined> {
  const events = await send(`jobs/${job}`, { method: "GET" });
  return events.status === 204 ? undefined : outcomeOf<Output>(job, events, watch);
}

/** Where a use case can read a file that the user dropped or chose. */
export async function pathOf(file: File): Promise<string> {
  const onDisk = window.desktop?.pathOf(file);
  return onDisk || (await (await send("uploads", { method: "PUT", body: file })).json()).path;
}
