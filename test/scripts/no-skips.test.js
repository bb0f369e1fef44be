import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { packageFile } from "../../src/package-file.ts";
import { writeFiles } from "../support/samples.js";

it.each([
  { isSkipped: false, status: 0 },
  { isSkipped: true, status: 1 },
])("ends a run with $status where a suite's being skipped is $isSkipped", ({ isSkipped, status }) => {
  const { folder } = writeFiles({
    "one.test.js": `it("runs", () => {}); describe.skipIf(${isSkipped})("a tool", () => it("agrees", () => {}));`,
  });
  const vitest = [packageFile("node_modules/vitest/vitest.mjs"), "run", "--globals"];
  const reporter = `--reporter=${packageFile("test/support/no-skips.js")}`;
  const run = spawnSync(process.execPath, [...vitest, reporter], { cwd: folder, encoding: "utf8" });
  expect([run.status, run.stderr.includes("one.test.js > a tool > agrees")]).toEqual([status, isSkipped]);
});
