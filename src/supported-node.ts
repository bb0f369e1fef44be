// The launcher and the library load this file on Node 20, where better-sqlite3 crashes, to find a newer one.
import { createRequire } from "node:module";

export const NODE_NEEDED = `Slackscope needs Node 22.14 or later; this is ${process.version}.`;

export function isSupportedNode(): boolean {
  const [major, minor] = process.versions.node.split(".").map(Number);
  return major > 23 || (major === 22 && minor >= 14);
}

/** The Node that npm installed with Slackscope, where there is one for this platform. */
export function bundledNode(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(`node-${process.platform}-${process.arch}/bin/node`);
  } catch {
    return undefined;
  }
}
