import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasShared } from "./shared.js";

/** Gives the run one scratch folder, and keeps it out of the user's own list of recent projects. */
export default function setup() {
  if (!hasShared)
    console.warn("There is no ../shared: tests on the reference designs and files are skipped.");
  const scratch = mkdtempSync(join(tmpdir(), "slackscope-tests-"));
  process.env.SLACKSCOPE_SCRATCH = scratch;
  process.env.SLACKSCOPE_HOME = join(scratch, "home");
  return () => rmSync(scratch, { recursive: true, force: true });
}
