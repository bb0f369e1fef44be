import { parentPort } from "node:worker_threads";
import { InputError } from "../../model/diagnostic.ts";
import type { UseCase } from "../use-case.ts";
import { USE_CASES, type UseCaseName } from "../use-cases.ts";
import { bugReport, type Call, type JobEvent, type Reply } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 80;

async function answer({ id, name, input }: Call): Promise<void> {
  const send = (event: JobEvent): void => {
    parentPort!.postMessage({
      id,
      json: JSON.stringify(event),
      isLast: event.type !== "progress",
    } satisfies Reply);
  };
  let last = { step: "", at: 0 };
  const progress = (step: string, fraction?: number): void => {
    if (step === last.step && performance.now() - last.at < PROGRESS_INTERVAL_MS) return;
    last = { step, at: performance.now() };
    send({ type: "progress", step, fraction });
  };
  try {
    const useCase = USE_CASES[name as UseCaseName] as UseCase<unknown, unknown>;
    send({ type: "result", result: await useCase.run(input, progress) });
  } catch (error) {
    if (!(error instanceof InputError)) console.error(error);
    send({ type: "error", error: error instanceof InputError ? error.diagnostic : bugReport(error) });
  }
}

parentPort!.on("message", answer);
