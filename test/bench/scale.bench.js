import { join } from "node:path";
import { copiedAes, manyDies } from "./large-cases.js";
import { against, commandCost, fastest } from "./processes.js";
import { svmTrainSeconds } from "./svm-peer.js";

function wholeJob({ folder, files }) {
  const project = join(folder, "chip.slackscope");
  return {
    project,
    import: commandCost("import", project, ...files),
    diagnose: commandCost("diagnose", project),
    report: commandCost("report", project, "--out", join(folder, "report.html")),
  };
}

function checkGrowth(check, what, small, large) {
  for (const step of ["import", "diagnose", "report"]) {
    check(
      `${step} of ${what}, against a tenth`,
      large[step].seconds / small[step].seconds,
      { atMost: 15 },
      against(large[step], small[step]),
    );
    check(`${step} of ${what}, peak MB`, large[step].megabytes, { atMost: 2000 });
  }
}

export default async function scaleBench(check) {
  const aes = wholeJob(copiedAes(1));
  const [ours, peer] = [
    fastest(2, () => commandCost("diagnose", aes.project)),
    { seconds: await svmTrainSeconds() },
  ];
  check(
    "diagnose on aes, against svm-train",
    ours.seconds / peer.seconds,
    { atMost: 3 },
    against(ours, peer),
  );
  checkGrowth(check, "41,080 paths", aes, wholeJob(copiedAes(10)));
  checkGrowth(check, "5,000 paths by 2,000 dies", wholeJob(manyDies(200)), wholeJob(manyDies(2000)));
}
