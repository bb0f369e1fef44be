import { join } from "node:path";
import { copiedAes } from "./large-cases.js";
import { against, commandCost, fastest, nodeCost } from "./processes.js";

const BARE_READ = `
  const input = require("node:fs").createReadStream(process.argv[1]).pipe(require("node:zlib").createGunzip());
  (async () => { for await (const line of require("node:readline").createInterface({ input })); })();`;

function importCost(copies) {
  const { folder, report } = copiedAes(copies, { measured: false });
  const ours = fastest(3, (run) => commandCost("import", join(folder, `${run}.slackscope`), report));
  return { ours, bare: fastest(3, () => nodeCost("-e", BARE_READ, report)) };
}

export default function importBench(check) {
  const [one, ten] = [importCost(1), importCost(10)];
  check(
    "import of the aes report, against a bare line-by-line read",
    one.ours.seconds / one.bare.seconds,
    { atMost: 8 },
    against(one.ours, one.bare),
  );
  check(
    "the same at ten times the report",
    ten.ours.seconds / ten.bare.seconds,
    { atMost: 8 },
    against(ten.ours, ten.bare),
  );
  check("ten times the report, against once", ten.ours.seconds / one.ours.seconds, { atMost: 12 });
  check("ten times the report, peak MB", ten.ours.megabytes, { atMost: 500 });
}
