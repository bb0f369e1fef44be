import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { ClockPeriods } from "../../src/analyses/dataset/periods.ts";
import { designCoverage } from "../../src/analyses/design/coverage.ts";
import { FAMILIES, isAvailable } from "../../src/features/families.ts";
import { referenceDesign } from "../support/datasets.js";
import { hasShared, sharedFile } from "../support/shared.js";

const PRINT_PATHS = `
import sys, silicon
for p in silicon.read_paths(sys.argv[1]):
    print(p.start, p.end, f"{p.predicted_ps:.3f} {p.cycles:g}", *(f"{s.instance}:{s.cell}:{s.edge}:{s.delay_ps:.3f}" for s in p.stages))
`;

function describePath({ startpoint, endpoint, predictedPs, stages }, cycles) {
  const cells = stages.map(
    ({ instance, cell, edge, cellPs }) => `${instance}:${cell}:${edge}:${cellPs.toFixed(3)}`,
  );
  return [startpoint, endpoint, predictedPs.toFixed(3), cycles, ...cells].join(" ");
}

describe.skipIf(!hasShared).each([
  ["aes", "ps", "cell load location span"],
  ["cora16", "ns", "cell load wire coupling clock"],
  ["clocking", "ns", "cell load metal via location span wire coupling clock"],
])("%s", (name, timeUnit, families) => {
  it("has the simulator's prediction, cycles and stages on every path", async () => {
    const [{ stdout }, { design, sources }] = await Promise.all([
      promisify(execFile)("python3", ["-B", "-c", PRINT_PATHS, name], {
        cwd: sharedFile("tools"),
        maxBuffer: 2 ** 26,
      }),
      referenceDesign(name),
    ]);
    const periods = new ClockPeriods(design.paths);
    const { dialect, timeUnit: read, timeUnitSource } = sources[0].report;
    expect([dialect, read, timeUnitSource, sources[0].notes.warnings]).toEqual([
      "opensta",
      timeUnit,
      "delays",
      [],
    ]);
    expect(design.paths.map((path) => describePath(path, periods.cyclesOf(path)))).toEqual(
      stdout.trimEnd().split("\n"),
    );
    expect(new Set(design.paths.map((path) => path.name)).size).toBe(design.paths.length);
  });

  it("joins all its files", async () => {
    const { design, sources } = await referenceDesign(name);
    const { shares, warnings } = designCoverage(design, sources);
    expect(warnings).toEqual([]);
    expect(shares.length).toBeGreaterThanOrEqual(2);
    const available = FAMILIES.filter((family) => isAvailable(family, design.paths, []));
    expect(available.map(({ id }) => id)).toEqual(expect.arrayContaining(families.split(" ")));
  });
});
