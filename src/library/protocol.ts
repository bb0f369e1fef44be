import type { CommandName } from "../app/answers/answerers.ts";
import type { Diagnostic } from "../model/diagnostic.ts";

/** The one message that a script sends to the process that runs its call. */
export interface Call {
  name: CommandName;
  options: unknown;
  wantsProgress: boolean;
}

/** How a call ended: with its answer, with a fault in the input, or with a bug's stack trace. */
export type Outcome = { json: object; warnings: Diagnostic[] } | { error: Diagnostic } | { bug: string };

export type Reply = { step: string; fraction?: number } | Outcome;
