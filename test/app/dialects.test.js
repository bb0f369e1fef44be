import { globSync } from "node:fs";
import { relative } from "node:path";
import { describe, expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { diagnose } from "../../src/app/diagnose.ts";
import { importFiles } from "../../src/app/import.ts";
import { select } from "../../src/app/monitors.ts";
import { Random } from "../../src/learn/random.ts";
import { writeFiles } from "../support/samples.js";
import { hasShared, sharedFile } from "../support/shared.js";
import { readFile } from "../support/sources.js";

const folder = sharedFile("formats/timing");
const reports = await Promise.all(
  globSync(`${folder}/*/*.rpt`).map(async (file) => [
    relative(folder, file),
    (await readFile(file)).report.paths,
  ]),
);
const withSetupPaths = reports.filter(([, paths]) => paths.some(({ exclusion }) => !exclusion));

describe.skipIf(!hasShared)("every analysis works from every dialect", () => {
  it.each(withSetupPaths)("%s", async (report, paths) => {
    const random = new Random(1);
    const rows = [1, 2, 3, 4].flatMap((die) =>
      // Skew can make a prediction negative, and no tester measures that.
      paths.flatMap(({ predictedPs = 1000 }, i) =>
        predictedPs > 0 ? `${die},${i + 1},${predictedPs + 25 + random.normal(0, 0.5)}\n` : [],
      ),
    );
    const { project, tester } = writeFiles({ tester: `die,path,delay_ps\n${rows.join("")}` });
    await importFiles.run({ project, files: [{ path: `${folder}/${report}` }, { path: tester }] });

    const { figures, unmatched } = await correlate.run({ project });
    expect([figures.paths, unmatched]).toEqual([
      paths.filter(({ predictedPs }) => predictedPs > 0).length,
      0,
    ]);
    expect(Math.abs(figures.meanMismatchPs - 25)).toBeLessThan(1);

    // A constant offset is no feature's doing.
    const { result } = await diagnose.run({ project });
    expect(result.causes.causes.filter(({ significant }) => significant)).toEqual([]);
    expect(JSON.stringify(result)).not.toMatch(/undefined|NaN/);

    const selection = await select.run({ project, settings: { count: 1 } });
    expect(selection.result.monitors).toHaveLength(1);
  });
});
