import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { PS_PER } from "../../../src/model/units.ts";
import { hasShared, sharedFile } from "../../support/shared.js";
import { readFile } from "../../support/sources.js";
import { summedArrivalPs, warningCodes } from "./samples.js";

const reportFile = (file) => sharedFile("formats/timing", file);
const EXPECTED = hasShared ? JSON.parse(readFileSync(reportFile("expected.json"), "utf8")) : [];

/** Matches a value to some decimals, and an absent one to NaN. */
const about = (value, decimals) => (Number.isNaN(value) ? undefined : expect.closeTo(value, decimals));

const numbersAt = (text, pattern) => [...text.matchAll(pattern)].map((match) => Number(match[1]));

/** From launch edge to capture edge of each path, found by searching the text and nothing more. */
function windowsOf(text, dialect) {
  const blocks = text.split(/^Path \d+: |^ *Startpoint: (?!\()|"type":/m).slice(1);
  return blocks.map((block) => {
    if (dialect === "opensta-json")
      return numbersAt(block, /"(?:required_time|margin)": ([^,]+)/g).reduce((a, b) => a + b, 0);
    if (dialect === "cadence-stylus") {
      const [, capture, launch] = /Clock Edge:\+ +(\S+) +(\S+)/.exec(block);
      return capture - launch;
    }
    if (dialect === "cadence-legacy") {
      const [launch, capture = 0] = numbersAt(block, /Clock (?:Rise|Fall) Edge +(\S+)/g);
      return capture + numbersAt(block, /Phase Shift +(\S+)/g)[0] - launch;
    }
    const edgeRow = dialect === "opensta" ? /(\S+) +clock \S+ \(\w+ edge\)/g : /\(\w+ edge\).* (\S+) *$/gm;
    const [launch, capture] = numbersAt(block, edgeRow);
    return /time given to|time borrowed/.test(block) ? NaN : capture - launch;
  });
}

describe.skipIf(!hasShared)("reports from the real tools", () => {
  it.each(EXPECTED)(
    "$file",
    async ({ file, dialect, timeUnit, paths: count, first, slackSum, pathsWithSlack }) => {
      const { report, notes } = await readFile(reportFile(file));
      const { paths } = report;
      const ps = (time) => about((time ?? NaN) * PS_PER[timeUnit], 4);
      expect(report).toMatchObject({ dialect, timeUnit });
      expect(paths).toHaveLength(count);
      expect(warningCodes(notes).filter((code) => !/no-edges|no-paths/.test(code))).toEqual([]);
      expect(notes.skipped).toEqual({});
      if (count === 0) return;

      const { startpoint, endpoint, pathType: type } = first;
      expect(paths[0]).toMatchObject({
        startpoint,
        endpoint,
        type,
        slackPs: ps(first.slack),
        arrivalPs: ps(first.arrival),
      });
      const slacks = paths.flatMap(({ slackPs }) => slackPs ?? []);
      expect(slacks).toHaveLength(pathsWithSlack);
      expect(slacks.reduce((sum, slack) => sum + slack, 0)).toEqual(ps(slackSum ?? 0));

      const text = readFileSync(reportFile(file), "utf8");
      const predictions = windowsOf(text, dialect).map((window, i) => {
        const predictedPs = window * PS_PER[timeUnit] - paths[i].slackPs;
        return about(paths[i].type === "min" ? NaN : predictedPs, dialect === "opensta-json" ? 0 : 4);
      });
      expect(paths.map(({ predictedPs }) => predictedPs)).toEqual(predictions);

      const decimals = /(?:arrival time|Arrival Time|Path:.) +\d+\.(\d+)|\.(\d+) +data arrival/.exec(text);
      const digitPs = decimals ? 1000 / 10 ** (decimals[1] ?? decimals[2]).length : 1;
      const isOff = (path) =>
        Math.abs(summedArrivalPs(path) - path.arrivalPs) > digitPs * (path.stages.length + 1);
      expect(paths.filter(isOff)).toEqual([]);
    },
  );

  it.each([
    ["primetime/caravel-clocking-setup.rpt", 60, 60],
    ["primetime/caravel-soc-hold-hmark.rpt", 12, 12],
    ["primetime/orca-aocv-fullclock.rpt", 0, 18],
    ["opensta/rvmyth-clock-expanded.rpt", 2, 2],
    ["cadence-legacy/croc-pipe-location.rpt", 15, 0],
    ["cadence-legacy/orca-recovery-gating.rpt", 0, 50],
    ["opensta-json/gated-and-output.rpt", 1, 0],
  ])("keeps the clock trees of %s", async (file, launches, captures) => {
    const { paths } = (await readFile(reportFile(file))).report;
    const expanded = (end) => paths.filter((path) => path[end]?.stages?.length > 0).length;
    expect([expanded("launch"), expanded("capture")]).toEqual([launches, captures]);
  });

  it("takes no module for a cell", async () => {
    const { report } = await readFile(reportFile("primetime/caravel-soc-hold-hmark.rpt"));
    const stages = report.paths.flatMap(({ launch, stages, capture }) => [
      ...launch.stages,
      ...stages,
      ...capture.stages,
    ]);
    expect(stages.filter(({ cell }) => !cell.startsWith("sky130_"))).toEqual([]);
  });
});
