import { spawnSync } from "node:child_process";
import { LAUNCHER } from "../support/cli.js";

const REPORT_MEMORY = `data:text/javascript,import{writeSync}from"node:fs";import{isMainThread}from"node:worker_threads";if(isMainThread)process.on("exit",()=>writeSync(3,""+process.resourceUsage().maxRSS))`;

/** Runs Node from start to exit, and gives its wall time, its peak memory and what it printed. */
export function nodeCost(...args) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${output[2]}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: output[3] / 1024, stdout: output[1] };
}

/** As `nodeCost`, for a command of the built product. */
export const commandCost = (...args) => nodeCost(LAUNCHER, ...args);

/** The fastest of several runs: the one that other work on the machine disturbed least. */
export function fastest(runs, cost) {
  return Array.from({ length: runs }, (_, run) => cost(run)).reduce((a, b) =>
    b.seconds < a.seconds ? b : a,
  );
}

export const against = (ours, peer) => `${ours.seconds.toFixed(2)} s against ${peer.seconds.toFixed(2)} s`;
