import { describe, expect, test } from "vitest";
import { findCauses } from "../../../src/analyses/causes/find-causes.ts";
import { median } from "../../../src/learn/statistics.ts";
import { scoreCauses } from "../../support/cause-cases.js";
import { plantedDataset } from "../../support/datasets.js";
import { hasShared } from "../../support/shared.js";

async function run(design, scenario, seed) {
  const { dataset, causes } = await plantedDataset(design, scenario, seed);
  return scoreCauses(findCauses(dataset, { seed: 1 }), causes);
}

describe.skipIf(!hasShared)("simulated silicon on a real design", () => {
  test("one slow gate among those in series with it", async () => {
    expect(await run("cora16", "instance", 1)).toMatchObject({ found: 1, falseCauses: 0 });
  });

  test("ten slow cell edges", async () => {
    const { found, falseCauses, errors } = await run("cora16", "cells", 2);
    expect([found, falseCauses]).toEqual([10, 0]);
    expect(median(errors)).toBeLessThan(0.05);
  });
});
