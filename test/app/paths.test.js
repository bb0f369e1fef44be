import { beforeAll, describe, expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { diagnose, diagnoses } from "../../src/app/diagnose.ts";
import { importFiles } from "../../src/app/import.ts";
import { measurementGroups, pathBreakdown } from "../../src/app/path-causes.ts";
import { findPaths, pathDetail } from "../../src/app/paths.ts";
import { disagreements } from "../../src/model/svr-agreement.ts";
import { smallCase, writeFiles } from "../support/samples.js";

const { report, tester, measurements } = smallCase();
const { project, ...files } = writeFiles({ report, tester });
const sum = (values) => values.reduce((a, b) => a + b, 0);
let details;

beforeAll(async () => {
  await importFiles.run({ project, files: [{ path: files.report }, { path: files.tester }] });
  await diagnose.run({ project });
  details = await Promise.all(
    Array.from({ length: 150 }, (_, i) => pathDetail.run({ project, path: i + 1 })),
  );
});

describe("a path's breakdown", () => {
  it("gives the planted cause its true part and its stages, and adds up to the measurement", async () => {
    for (const { number: path, stages } of details.slice(0, 20)) {
      const { reportedPs, causes, speedPs, unexplainedPs, measuredPs } = await pathBreakdown.run({
        project,
        path,
      });
      const guilty = stages.flatMap(({ cell }, i) => (cell === "NAND2" ? i : []));
      const causesPs = sum(causes.map(({ addedPs }) => addedPs));
      expect(causes.flatMap((cause) => cause.stages)).toEqual(guilty);
      expect(Math.abs(causesPs - 0.3 * sum(guilty.map((i) => stages[i].cellPs)))).toBeLessThan(2);
      expect(Math.abs(unexplainedPs)).toBeLessThan(5);
      expect(reportedPs + causesPs + speedPs + unexplainedPs).toBeCloseTo(measuredPs, 9);
    }
  });

  it("borrows no cause from a run with another filter, and is absent for an unmeasured path", async () => {
    const filtered = await pathBreakdown.run({ project, path: 1, scope: { wafers: ["1"] } });
    expect(filtered).toMatchObject({ run: undefined, causes: [], speedPs: undefined });
    expect(await pathBreakdown.run({ project, path: 150 })).toBeNull();
  });
});

it("gives arrivals that end at the report's own", () => {
  for (const { arrivalsPs, arrivalPs } of details) expect(arrivalsPs.at(-1)).toBeCloseTo(arrivalPs, 6);
});

it("finds paths by cell, instance and wildcard", async () => {
  const found = (search) => findPaths.run({ project, search });
  const through = (...tests) =>
    details.filter(({ stages }) => tests.every((test) => stages.some(test))).map(({ number }) => number);
  const isXor = ({ cell }) => cell === "XOR2";
  const isInTeens = ({ instance }) => /^core\/g1\d$/.test(instance);
  expect(through(isXor, isInTeens).length).toBeGreaterThan(5);
  expect(await found("xor")).toEqual(through(isXor));
  expect(await found("*/g1? X*2")).toEqual(through(isXor, isInTeens));
  expect([await found("g1?"), await found("core/g[1]*"), (await found("17"))[0]]).toEqual([[], [], 17]);
});

it("groups measurements by wafer and by cause", async () => {
  const [, second] = await measurementGroups.run({ project, by: "wafer" });
  const own = measurements.filter(({ wafer, path }) => wafer === "2" && path === 1);
  expect([second.name, second.means[0].measuredPs]).toEqual([
    "L1/2",
    sum(own.map(({ periodPs }) => periodPs)) / 3,
  ]);
  const affected = details.slice(0, 120).filter(({ stages }) => stages.some(({ cell }) => cell === "NAND2"));
  const byCause = await measurementGroups.run({ project, by: "cause" });
  expect(byCause.map(({ name, means }) => [name, means.length])).toEqual([
    [undefined, 120 - affected.length],
    ["NAND2 rising", affected.length],
  ]);
});

it("says where the SVR's ranking and the causes differ, and gives no range of one size", () => {
  const { causes, titles } = diagnoses.get(project).result;
  expect(disagreements(causes, [{ id: "die" }], titles)).toMatchObject([
    { rank: 1, isCause: false, why: expect.stringContaining("whole dies") },
    { title: "NAND2 rising", isCause: true, why: expect.stringContaining("no such feature") },
  ]);
  expect(causes.causes[0].consistency[0].sentence).toBe("It holds across 2 wafers: about 30% slow on each.");
});

it("gives long times in a larger unit, and words an unstated condition", async () => {
  const slow = writeFiles({
    unstated: "die,path,min_period_ps\n1,ring,6191067.9\n2,ring,6191067.9\n",
    stated: "die,path,voltage_v,min_period_ps\n1,ring,8,5000000\n",
  });
  await importFiles.run({ project: slow.project, files: [{ path: slow.unstated }, { path: slow.stated }] });
  const { headline, warnings } = await correlate.run({ project: slow.project });
  expect(headline).toContain("average 6.191 µs");
  expect(warnings[0].message).toContain("those with no stated voltage or temperature are used");
});
