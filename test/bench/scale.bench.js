import { join } from "node:path";
import { foundry, scratchFolder } from "../support/shared.js";
import { copiedAes, manyDies, withCauses } from "./large-cases.js";
import { against, commandCost, fastest } from "./processes.js";
import { svmTrainSeconds } from "./svm-peer.js";

function wholeJob({ folder, files }) {
  const project = join(folder, "chip.slackscope");
  return {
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

function diagnoseCost(files) {
  const project = join(scratchFolder(), "chip.slackscope");
  commandCost("import", project, ...files);
  return fastest(3, () => commandCost("diagnose", project, "--json"));
}

function checkManyCauses(check) {
  const [ten, sixty] = [10, 60].map((count) => {
    const cost = diagnoseCost(withCauses(count).files);
    return { ...cost, found: JSON.parse(cost.stdout).causes.filter(({ significant }) => significant).length };
  });
  const detail = `${against(sixty, ten)}; ${sixty.found} and ${ten.found} causes listed`;
  check("diagnose with sixty causes, against ten", sixty.seconds / ten.seconds, { atMost: 3 }, detail);
}

export default async function scaleBench(check) {
  const peer = { seconds: await svmTrainSeconds() };
  const cases = [
    ["aes", copiedAes(1).files, 1],
    ["low-voltage", foundry("low-voltage", 1).files, 3],
  ];
  for (const [name, files, atMost] of cases) {
    const ours = diagnoseCost(files);
    check(
      `diagnose on ${name}, against svm-train`,
      ours.seconds / peer.seconds,
      { atMost },
      against(ours, peer),
    );
  }
  checkManyCauses(check);

  const aes = wholeJob(copiedAes(1));
  checkGrowth(check, "41,080 paths", aes, wholeJob(copiedAes(10)));
  checkGrowth(check, "5,000 paths by 2,000 dies", wholeJob(manyDies(200)), wholeJob(manyDies(2000)));
}
