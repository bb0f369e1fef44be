// Runs every *.bench.js beside this file, or those whose names hold an argument: npm run bench -- svr
// A benchmark's default export is an async function that calls `check` once for each target.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";

const wanted = process.argv.slice(2);
const files = readdirSync(import.meta.dirname)
  .filter((name) => name.endsWith(".bench.js"))
  .filter((name) => wanted.length === 0 || wanted.some((word) => name.includes(word)));
const tally = { passed: 0, failed: 0 };

function check(what, measured, { atLeast = -Infinity, atMost = Infinity }, detail = "") {
  const met = measured >= atLeast && measured <= atMost;
  tally[met ? "passed" : "failed"]++;
  const target = atLeast > -Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  const figure = Number(measured.toPrecision(3));
  console.log(`  ${met ? "met   " : "MISSED"} ${what}: ${figure} (${target})${detail && `; ${detail}`}`);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const file of files) {
  console.log(file);
  await (await import(`./${file}`)).default(check);
}
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
