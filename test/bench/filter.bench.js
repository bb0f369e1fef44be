import { join } from "node:path";
import { slackscopeJson } from "../support/cli.js";
import { designFiles, hasShared, scratchFolder, sharedFile } from "../support/shared.js";
import { svmTrainSeconds } from "./svm-peer.js";
import { seconds } from "./timing.js";

const iscasFiles = (name) => [
  ...["rpt", "v"].map((kind) => sharedFile("designs/iscas", `${name}.${kind}.gz`)),
  sharedFile("designs/libs/sky130hd_tt.lib.gz"),
];
const blockFiles = (name) => [
  ...designFiles(name).filter((file) => /\.(rpt|lib)\.gz$/.test(file)),
  sharedFile("designs", name, "netlist.v.gz"),
];

export default async function (check) {
  if (!hasShared) return console.log("  skipped: there is no ../shared");
  const designs = [
    ...["c880", "s1488", "s5378"].map((name) => [name, iscasFiles(name)]),
    ...["cora16", "aes"].map((name) => [name, blockFiles(name)]),
  ];
  for (const [name, files] of designs) {
    const project = join(scratchFolder(), `${name}.slackscope`);
    await slackscopeJson("import", project, ...files);
    let result;
    const taken = await seconds(
      async () => (result = await slackscopeJson("filter", project, "--frames", "1")),
      1,
    );
    for (const { frames, kept, removed, undecided } of result.byFrames) {
      const decided = (100 * (kept + removed)) / (kept + removed + undecided);
      check(
        `${name}, ${frames} frames: % decided`,
        decided,
        { atLeast: 99 },
        `${kept} kept, ${removed} removed, ${undecided} undecided`,
      );
    }
    if (name !== "aes") continue;
    const peer = await svmTrainSeconds();
    check(
      "filter --frames 1 on aes, over svm-train",
      taken / peer,
      { atMost: 40 },
      `${taken.toFixed(1)} s against ${peer.toFixed(1)} s`,
    );
  }
}
