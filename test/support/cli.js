import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

/** The built product, as users run it. */
export const LAUNCHER = join(import.meta.dirname, "../../bin/slackscope.js");

/** The Node 20 on PATH, as many compute hosts have, if there is one. */
export const node20 = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "node"))
  .filter(existsSync)
  .find((node) => spawnSync(node, ["-v"], { encoding: "utf8" }).stdout.startsWith("v20"));

export async function slackscope(...args) {
  const child = spawn(process.execPath, [LAUNCHER, ...args]);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  return { status, stdout, stderr };
}

/** The JSON of a command that must succeed. */
export async function slackscopeJson(...args) {
  const { status, stdout, stderr } = await slackscope(...args, "--json");
  if (status !== 0) throw new Error(`slackscope ${args[0]} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Starts the app in browser mode, and gives its address. */
export async function launch(args = ["--no-open"], options = {}) {
  const child = spawn(process.execPath, [LAUNCHER, ...args, "--json"], options);
  const [stderr, exit] = [text(child.stderr), once(child, "exit")];
  for await (const line of createInterface(child.stdout)) {
    const stop = async () => {
      child.kill();
      return { status: (await exit)[0], stderr: await stderr };
    };
    return { url: new URL(JSON.parse(line).url), stop };
  }
  throw new Error(`The app did not start: ${await stderr}`);
}
