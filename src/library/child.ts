// The process that runs one call of the library, and then ends.
import { once } from "node:events";
import { enableCompileCache } from "node:module";
import { inspect } from "node:util";
import { ANSWERERS } from "../app/answers/answerers.ts";
import type { Answer } from "../app/answers/answer.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import type { Call, Outcome, Reply } from "./protocol.ts";

async function outcomeOf({ name, options, wantsProgress }: Call): Promise<Outcome> {
  const progress: Progress = (step, fraction) => {
    if (wantsProgress) process.send!({ step, fraction } satisfies Reply);
  };
  try {
    const answerer = await ANSWERERS[name]();
    const { json, warnings = [] }: Answer = await answerer(options as never, progress);
    return { json, warnings: warnings.filter((warning) => warning !== undefined) };
  } catch (error) {
    return error instanceof InputError ? { error: error.diagnostic } : { bug: inspect(error) };
  }
}

enableCompileCache();
// The channel closes when the script ends, and then nobody is waiting for the answer.
process.on("disconnect", () => process.exit());
const [call] = await once(process, "message");
process.send!(await outcomeOf(call), () => process.exit());
