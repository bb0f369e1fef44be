import { describe, expect, test } from "vitest";
import { planDerates } from "../../../src/analyses/causes/derate-plan.ts";
import { findCauses } from "../../../src/analyses/causes/find-causes.ts";
import { writeDerates } from "../../../src/formats/derates/write-derates.ts";
import { median } from "../../../src/learn/statistics.ts";
import { scoreCauses } from "../../support/cause-cases.js";
import { plantedDataset } from "../../support/datasets.js";
import { hasSta, shareLeftByDerates } from "../../support/retime-derated.js";
import { hasShared } from "../../support/shared.js";

async function run(design, scenario, seed) {
  const { dataset, causes } = await plantedDataset(design, scenario, seed);
  const analysis = findCauses(dataset, { seed: 1 });
  return { analysis, design: dataset.design, planted: causes, ...scoreCauses(analysis, causes) };
}

describe.skipIf(!hasShared)("simulated silicon on a real design", () => {
  test("one slow gate among those in series with it", async () => {
    expect(await run("cora16", "instance", 1)).toMatchObject({ found: 1, falseCauses: 0 });
  });

  // This seed plants one edge of a flop, which no derate in OpenSTA can single out.
  test.skipIf(!hasSta)("ten slow cell edges are sized, and their derates close the loop", async () => {
    const { analysis, design, planted, found, falseCauses, errors } = await run("cora16", "cells", 2);
    expect([found, falseCauses]).toEqual([10, 0]);
    expect(median(errors)).toBeLessThan(0.05);
    const { share, common } = await shareLeftByDerates(
      design,
      planted,
      writeDerates(planDerates(analysis, design), "opensta"),
    );
    expect(common).toBeGreaterThan(1000);
    expect(share).toBeLessThan(0.2);
  });
});
