import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/shared.js";

const [DIES, PATHS] = [2500, 4000];

function writeLongTable(file) {
  writeFileSync(file, "lot,wafer,die,path,min_period_ps\n");
  for (let die = 0; die < DIES; die++) {
    const row = (_, path) =>
      `L1,${Math.floor(die / 100)},${die},${path + 1},${800 + ((path * 7 + die) % 4000) / 10}\n`;
    appendFileSync(file, Array.from({ length: PATHS }, row).join(""));
  }
}

/** Runs `code` in a process of its own, so that its peak memory is its own. */
function cost(code) {
  const report = "console.log(JSON.stringify(process.resourceUsage()))";
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", `${code}; ${report}`], {
    cwd: import.meta.dirname,
  });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

export default async function tableBench(check) {
  const file = join(scratchFolder(), "long.csv");
  writeLongTable(file);
  const path = JSON.stringify(file);
  const ours = cost(`const { readFile } = await import("../support/sources.js");
    if ((await readFile(${path})).tester.results.test.length !== ${DIES * PATHS}) process.exit(1)`);
  const peer = cost(`const [{ default: Papa }, fs] = [await import("papaparse"), await import("node:fs")];
    await new Promise((complete) => Papa.parse(fs.createReadStream(${path}), { dynamicTyping: true, chunk() {}, complete }))`);
  const detail = `${ours.seconds.toFixed(1)} s against ${peer.seconds.toFixed(1)} s of CPU`;
  check(
    "10 million CSV rows, against Papa Parse typing and discarding them",
    ours.seconds / peer.seconds,
    { atMost: 1.5 },
    detail,
  );
  check("10 million CSV rows, peak MB", ours.megabytes, { atMost: 1500 });
}
