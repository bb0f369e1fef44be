import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { writeFiles } from "./samples.js";

const fixture = (name) => join(import.meta.dirname, "../fixtures", name);

/** The timing report that the format-4 project was made from. */
export const FORMAT_4_REPORT = fixture("format-4-timing.rpt.gz");

/** A copy of the project that was saved in this format. */
export function savedProject(format) {
  const content = gunzipSync(readFileSync(fixture(`format-${format}.slackscope.gz`)));
  return writeFiles({ "old.slackscope": content })["old.slackscope"];
}
