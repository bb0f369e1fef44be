import type { JobEvent } from "../../src/app/jobs/protocol.ts";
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

/** Runs a use case. A failure is thrown as `InputError`, and aborting `signal` cancels a job. */
export async function call<Name extends UseCaseName>(
  name: Name,
  input: InputOf<Name>,
  { signal, progress }: { signal?: AbortSignal; progress?: Progress } = {},
): Promise<OutputOf<Name>> {
  const job = crypto.randomUUID();
  const cancel = (): void => void send(`jobs/${job}`, { method: "DELETE" }).catch(() => {});
  const response = await send(`call/${name}?job=${job}`, { method: "POST", body: JSON.stringify(input) });
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  let last: JobEvent<OutputOf<Name>> | undefined;
  for await (const line of linesOf(response)) {
    last = JSON.parse(line);
    if (last?.type === "progress") progress?.(last.step, last.fraction);
  }
  if (last?.type === "result") return last.result;
  throw last?.type === "error" ? new InputError(last.error) : disconnected();
}

/** Where a use case can read a file that the user dropped or chose. */
export async function pathOf(file: File): Promise<string> {
  const onDisk = window.desktop?.pathOf(file);
  return onDisk || (await (await send("uploads", { method: "PUT", body: file })).json()).path;
}
