// Writes one scenario's files to a folder, and prints the truth. Needs `sta` on the PATH.
import { SCENARIOS } from "./scenarios/scenarios.ts";
import { simulate } from "./scenarios/simulate.ts";

const [name, seed, folder] = process.argv.slice(2);
if (Object.hasOwn(SCENARIOS, name) && /^\d+$/.test(seed) && folder) {
  console.log(JSON.stringify((await simulate(name, Number(seed), folder)).truth, null, 2));
} else {
  console.error(`Usage: scenario.ts ${Object.keys(SCENARIOS).join("|")} SEED FOLDER`);
  process.exitCode = 2;
}
