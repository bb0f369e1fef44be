import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { hasShared, sharedFile } from "../../support/shared.js";
import { readFile } from "../../support/sources.js";

const PRINT_PATHS = `
import sys
sys.path.insert(0, sys.argv[1])
from silicon import read_paths
for p in read_paths(sys.argv[2]):
    print(p.start, p.end, f"{p.predicted_ps:.3f}", *(f"{s.instance}:{s.cell}:{s.edge}:{s.delay_ps:.3f}" for s in p.stages))
`;

function describePath({ startpoint, endpoint, predictedPs, stages }) {
  const cells = stages.map(
    ({ instance, cell, edge, cellPs }) => `${instance}:${cell}:${edge}:${cellPs.toFixed(3)}`,
  );
  return [startpoint, endpoint, predictedPs.toFixed(3), ...cells].join(" ");
}

describe.skipIf(!hasShared)("the reference designs", () => {
  it.each([
    ["aes", "ps"],
    ["cora16", "ns"],
    ["clocking", "ns"],
  ])("%s has the simulator's prediction and stages on every path", async (design, timeUnit) => {
    const expected = execFileSync("python3", ["-B", "-c", PRINT_PATHS, sharedFile("tools"), design], {
      encoding: "utf8",
      maxBuffer: 2 ** 26,
    });
    const { report, notes } = await readFile(sharedFile("designs", design, "timing.rpt.gz"));
    expect(report).toMatchObject({ dialect: "opensta", timeUnit, timeUnitSource: "delays" });
    expect(report.paths.map(describePath)).toEqual(expected.trimEnd().split("\n"));
    expect(notes.warnings).toEqual([]);
  });
});
