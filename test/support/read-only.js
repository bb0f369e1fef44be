import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs `work` on a project with these bytes that it cannot write to. */
export async function withReadOnlyProject(bytes, work) {
  const folder = mkdtempSync(join(tmpdir(), "slackscope-read-only-"));
  const project = join(folder, "chip.slackscope");
  writeFileSync(project, bytes, { mode: 0o444 });
  chmodSync(folder, 0o755);
  // Permissions do not bind root.
  const isRoot = process.geteuid?.() === 0;
  if (isRoot) process.seteuid(65_534);
  try {
    await work(project);
  } finally {
    if (isRoot) process.seteuid(0);
    rmSync(folder, { recursive: true });
  }
}
