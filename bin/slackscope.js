#!/usr/bin/env node
// Plain JavaScript, because it must start on Node 20, where better-sqlite3 crashes, and hand over to a newer one.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import module from "node:module";
import { constants } from "node:os";

/** @param {string} message */
function refuse(message) {
  console.error(message);
  process.exitCode = 1;
}

/** @returns {string | undefined} The Node that npm installed with Slackscope, where there is one for this platform. */
function bundledNode() {
  try {
    return module.createRequire(import.meta.url).resolve(`node-${process.platform}-${process.arch}/bin/node`);
  } catch {
    return undefined;
  }
}

/** @param {string} node */
function handOver(node) {
  const child = spawn(node, process.argv.slice(1), { stdio: ["inherit", "inherit", "inherit", "ipc"] });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
    process.on(signal, () => child.kill(signal));
  child.on("error", (error) =>
    refuse(`Slackscope needs Node 22.14 or later, and its own copy does not start: ${error.message}`),
  );
  child.on(
    "exit",
    (code, signal) => (process.exitCode = code ?? 128 + (signal ? constants.signals[signal] : 0)),
  );
}

const [major, minor] = process.versions.node.split(".").map(Number);
const main = new URL("../dist/src/cli/main.js", import.meta.url);

if (!existsSync(main)) {
  refuse("Slackscope has not been built yet: run `npm install` in its folder.");
} else if (major > 23 || (major === 22 && minor >= 14)) {
  // A launcher that is killed outright cannot pass the signal on, but its channel closes.
  process.on("disconnect", () => process.kill(process.pid)).channel?.unref();
  module.enableCompileCache();
  await import(main.href);
} else {
  const node = bundledNode();
  if (node) handOver(node);
  else refuse(`Slackscope needs Node 22.14 or later; this is ${process.version}.`);
}
