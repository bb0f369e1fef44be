import type { Diagnostic } from "../../model/diagnostic.ts";
import type { UseCaseName } from "../use-cases.ts";

export interface Call {
  id: number;
  name: string;
  input: unknown;
}

/** A job that is under way, as a window that has been reloaded finds it. */
export interface RunningJob {
  id: string;
  name: UseCaseName;
  input: unknown;
}

/** What a running use case reports: any number of steps, then a result or an error. */
export type JobEvent<Output = unknown> =
  | { type: "progress"; step: string; fraction?: number }
  | { type: "result"; result: Output }
  | { type: "error"; error: Diagnostic };

/** Events cross threads as the JSON that the window gets, so the main thread never handles a large result. */
export interface Reply {
  id: number;
  json: string;
  isLast: boolean;
}

export const CANCELLED: Diagnostic = { code: "job.cancelled", message: "Cancelled." };

export function bugReport(error: unknown): Diagnostic {
  return {
    code: "internal",
    message: `Slackscope failed: ${error instanceof Error ? error.message : String(error)}.`,
    hint: "This is a fault in Slackscope, not in your files. The project is as it was.",
  };
}
