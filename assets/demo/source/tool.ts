import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs a tool among the given files in a scratch folder, and returns the file `output`, or else what it prints. */
export function runTool(
  [tool, ...options]: string[],
  inputs: Record<string, string>,
  output?: string,
): string {
  const folder = mkdtempSync(join(tmpdir(), "slackscope-demo-"));
  try {
    for (const [name, text] of Object.entries(inputs)) writeFileSync(join(folder, name), text);
    const log = execFileSync(tool, options, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
    // OpenSTA carries on after a name that it cannot find, and would time the wrong circuit.
    if (/^(Warning|Error)/m.test(log)) throw new Error(`${tool} complained:\n${log}`);
    return output === undefined ? log : readFileSync(join(folder, output), "utf8");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
