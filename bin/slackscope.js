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

const built = new URL("../dist/src/", import.meta.url);

async function start() {
  /** @type {typeof import("../src/supported-node.ts")} */
  const { bundledNode, isSupportedNode, NODE_NEEDED } = await import(`${built}supported-node.js`);
  if (isSupportedNode()) {
    // A launcher that is killed outright cannot pass the signal on, but its channel closes.
    process.on("disconnect", () => process.kill(process.pid)).channel?.unref();
    module.enableCompileCache();
    await import(`${built}cli/main.js`);
  } else {
    const node = bundledNode();
    if (node) handOver(node);
    else refuse(NODE_NEEDED);
  }
}

if (existsSync(new URL("supported-node.js", built))) await start();
else refuse("Slackscope has not been built yet: run `npm install` in its folder.");
