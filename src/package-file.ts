import { findPackageJSON } from "node:module";
import { dirname, join } from "node:path";

const root = dirname(findPackageJSON(import.meta.url)!);

/** A file that ships with Slackscope, whether this code runs from `src/` or from `dist/`. */
export function packageFile(...parts: string[]): string {
  return join(root, ...parts);
}
