import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { LOW, NOMINAL, SIGN_OFF } from "../../assets/demo/source/design/corners.ts";
import { DEMO_CIRCUIT } from "../../assets/demo/source/scenarios/simulate.ts";
import { NO_FLAWS } from "../../assets/demo/source/silicon/flaws.ts";
import { timePaths } from "../../assets/demo/source/silicon/timed-paths.ts";
import { selectDataset } from "../../src/analyses/dataset/select.ts";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { designCoverage } from "../../src/analyses/design/coverage.ts";
import { PathFinder } from "../../src/analyses/join.ts";
import { load } from "../../src/features/load.ts";
import { correlation, mean } from "../../src/learn/statistics.ts";
import { AT_LEAST, conditionName } from "../../src/model/silicon.ts";
import { packageFile } from "../../src/package-file.ts";
import { hasSta } from "../support/opensta.js";
import { readFile } from "../support/sources.js";

const FOLDER = packageFile("assets/demo");
const FILES = readdirSync(FOLDER).filter((name) => /\.(gz|csv)$/.test(name));
const planted = JSON.parse(readFileSync(join(FOLDER, "planted.json"), "utf8"));

describe("the demo's files", () => {
  let sources, design, stages, selection;
  const source = (name) => sources.find((candidate) => candidate.name === name);

  beforeAll(async () => {
    sources = await Promise.all(
      FILES.map(async (name) => ({ name, ...(await readFile(join(FOLDER, name))) })),
    );
    design = assembleDesign(sources);
    stages = design.paths.flatMap((path) => path.stages);
    selection = selectDataset(design, sources, { condition: conditionName(NOMINAL) });
  });

  it.each(FILES)("reads all of %s without a warning", (name) => {
    expect(source(name).notes).toMatchObject({ warnings: [] });
    expect(source(name).notes.skipped).toEqual({});
  });

  it("says in every table that the silicon is simulated", () => {
    const tables = sources.filter(({ name }) => name.includes(".csv"));
    expect(tables.map(({ simulated }) => simulated)).toEqual(Array(5).fill(true));
  });

  it("holds no folder name or date", () => {
    for (const name of FILES.filter((file) => file.endsWith(".gz"))) {
      const text = gunzipSync(readFileSync(join(FOLDER, name))).toString();
      expect(/[\s"]\/\w+\/|\d\d:\d\d:\d\d|\d{4}-\d\d-\d\d/.exec(text)?.[0]).toBeUndefined();
    }
  });

  it("joins every stage to the library, layout, parasitics and netlist", () => {
    const { shares, warnings } = designCoverage(design, sources);
    expect(warnings).toEqual([]);
    expect(shares.length).toBeGreaterThanOrEqual(5);
    const [{ instances }] = source("netlist.v.gz").netlist.modules;
    const cells = new Map(instances.map(({ name, cell }) => [name, cell]));
    expect(stages.filter(({ instance, cell }) => cells.get(instance) !== cell)).toEqual([]);
  });

  it("has 2,000 different paths that just meet timing, with both flavours and extreme loads", () => {
    expect(new Set(design.paths.map(({ name }) => name)).size).toBe(2000);
    expect(design.paths[0].slackPs).toBeGreaterThanOrEqual(0);
    expect(design.paths[0].slackPs).toBeLessThan(10);
    expect(new Set(stages.map(({ vt }) => vt))).toEqual(new Set(["SVT", "LVT"]));
    const loads = new Set(stages.map((stage) => load.classOf(stage)?.split(":").at(-1)));
    expect(loads).toEqual(new Set([undefined, "light", "heavy"]));
  });

  it("joins every path-delay test, and leaves some paths unmeasured", () => {
    const { dataset, unmatched, warnings } = selection;
    expect({ unmatched, warnings }).toEqual({ unmatched: 0, warnings: [] });
    expect(dataset.paths).toHaveLength(1400);
    expect(dataset.dies).toHaveLength(60);
    expect(dataset.observations.bound).toContain(AT_LEAST);
  });

  it("joins every pattern to its paths", () => {
    const finder = new PathFinder(design.paths, sources);
    const joins = source("patterns.csv.gz").tester.tests.map((test) => finder.mapped(test));
    expect(joins).toHaveLength(600);
    expect(joins.filter((found) => found.length === 0 || found.some(({ miss }) => miss))).toEqual([]);
  });

  it("has a sign-off library, and typical ones at three voltages", () => {
    const corners = sources.flatMap(({ library }) =>
      library ? [[library.process, library.voltageV, library.temperatureC]] : [],
    );
    expect(corners).toEqual([
      ["ss", 0.81, 125],
      ["tt", 0.72, 25],
      ["tt", 0.81, 25],
      ["tt", 0.9, 25],
    ]);
  });

  describe.skipIf(!hasSta)("timed again in OpenSTA", () => {
    const periodsPs = (corner, flaws) =>
      timePaths(DEMO_CIRCUIT, design.paths, corner, flaws).map(({ periodPs }) => periodPs);

    it("gives the report's predictions at the sign-off corner", () => {
      const errorsPs = periodsPs(SIGN_OFF).map((ps, i) => Math.abs(ps - design.paths[i].predictedPs));
      expect(Math.max(...errorsPs)).toBeLessThan(0.05);
    });

    it.each([NOMINAL, LOW])("has the mismatch that planted.json describes at $voltageV V", (corner) => {
      const scope = { condition: conditionName(corner) };
      const { paths, observations } = selectDataset(design, sources, scope).dataset;
      const measured = Map.groupBy(observations.measuredPs, (_, i) => observations.path[i]);
      const [cleanPs, plantedPs] = [periodsPs(corner), periodsPs(corner, { ...NO_FLAWS, ...planted })];
      const mismatchPs = paths.map(({ number }, i) => mean(measured.get(i)) - cleanPs[number - 1]);
      const expectedPs = paths.map(({ number }) => plantedPs[number - 1] - cleanPs[number - 1]);
      expect(correlation(mismatchPs, expectedPs)).toBeGreaterThan(0.99);
    });
  });
});
