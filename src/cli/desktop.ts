import { existsSync, readFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { dirname, join } from "node:path";

export function hasDisplay(): boolean {
  if (process.platform === "linux") return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  return process.env.SSH_CONNECTION === undefined;
}

/** Looks without loading the `electron` package, which would start a download. */
export function electronBinary(): string | undefined {
  try {
    const folder = dirname(findPackageJSON("electron", import.meta.url)!);
    const binary = join(folder, "dist", readFileSync(join(folder, "path.txt"), "utf8"));
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}
