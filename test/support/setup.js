import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasBrowser } from "./browser.js";
import { hasShared } from "./shared.js";

/** Gives the run one scratch folder, and keeps it out of the user's own list of recent projects. */
export default function setup() {
  if (!hasShared)
    console.warn("There is no ../shared: tests on the reference designs and files are skipped.");
  if (!hasBrowser) {
    const message = "There is no Chromium on PATH or in SLACKSCOPE_CHROMIUM";
    if (process.env.SLACKSCOPE_REQUIRE_BROWSER)
      throw new Error(`${message}, and the browser tests are required.`);
    console.warn(`${message}: the browser tests are skipped.`);
  }
  const scratch = mkdtempSync(join(tmpdir(), "slackscope-tests-"));
  process.env.SLACKSCOPE_SCRATCH = scratch;
  process.env.SLACKSCOPE_HOME = join(scratch, "home");
  return () => rmSync(scratch, { recursive: true, force: true });
}
