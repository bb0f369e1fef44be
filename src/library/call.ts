import { fork } from "node:child_process";
import { once } from "node:events";
import { extname } from "node:path";
import type { CommandName, JsonOf, OptionsOf } from "../app/answers/answerers.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import { bundledNode, isSupportedNode, NODE_NEEDED } from "../supported-node.ts";
import type { Call, Outcome, Reply } from "./protocol.ts";

/** What a script has in place of a command's stderr and Ctrl-C. */
export interface CallControls {
  onProgress?: Progress;
  /** Hears every warning that the command would print. */
  onWarning?: (warning: Diagnostic) => void;
  /** Ends the call, which then rejects with an `AbortError`. */
  signal?: AbortSignal;
}

export type CommandFunction<Name extends CommandName> = (
  options: OptionsOf<Name>,
  controls?: CallControls,
) => Promise<JsonOf<Name>>;

const CHILD_FILE = new URL(`./child${extname(import.meta.url)}`, import.meta.url);

function supportedNode(): string {
  const node = isSupportedNode() ? process.execPath : bundledNode();
  if (node) return node;
  const hint = "Run the script with a newer Node.";
  throw new InputError({ code: "node.unsupported", message: NODE_NEEDED, hint });
}

/**
 * Runs a call in a process of its own. That process can be a newer Node than the script's, it does not block the
 * script's event loop, and it takes its threads and its memory with it when it ends.
 */
async function outcomeOf(call: Call, { onProgress, signal }: CallControls): Promise<Outcome> {
  // The script's own flags, such as --eval and --inspect, must not reach the child.
  const child = fork(CHILD_FILE, { execPath: supportedNode(), execArgv: [], signal });
  let outcome: Outcome | undefined;
  child.on("message", (reply: Reply) => {
    if ("step" in reply) onProgress?.(reply.step, reply.fraction);
    else outcome = reply;
  });
  try {
    // A child that cannot take the message has ended, and that is reported below.
    if (child.connected) child.send(call, () => {});
    const [code, killedBy] = await once(child, "close");
    return outcome ?? { bug: `Its process ended with ${killedBy ?? `exit code ${code}`}.` };
  } finally {
    child.kill();
  }
}

/** A command as a function. The answer travels as JSON, so it is exactly what `--json` prints. */
export function commandFunction<Name extends CommandName>(name: Name): CommandFunction<Name> {
  return async (options, controls = {}) => {
    const call = { name, options: options ?? {}, wantsProgress: controls.onProgress !== undefined };
    const outcome = await outcomeOf(call, controls);
    if ("error" in outcome) throw new InputError(outcome.error);
    if ("bug" in outcome) throw new Error(`Slackscope's ${name} failed. ${outcome.bug}`);
    for (const warning of outcome.warnings) controls.onWarning?.(warning);
    return outcome.json as JsonOf<Name>;
  };
}
