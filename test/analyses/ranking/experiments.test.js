import { describe, expect, it } from "vitest";
import { selectDataset } from "../../../src/analyses/dataset/select.ts";
import { assembleDesign } from "../../../src/analyses/design/assemble.ts";
import { plantedDataset, sourcesOf } from "../../support/datasets.js";
import {
  cellDataset,
  cellProblem,
  dieDataset,
  leastSquaresSlopes,
  topTen,
  twoGaussiansDataset,
} from "../../support/paper-problems.js";
import { codesOf, countAmongTop, idsOf, rank } from "../../support/ranking.js";
import { hasShared, sharedFile } from "../../support/shared.js";

describe("the paper's experiments", () => {
  it("ranks x and y of two Gaussians above 20 noise features, where the older ranking fails", async () => {
    const { ranking, weightRanking } = await rank(twoGaussiansDataset(1, 1200));
    expect(idsOf(ranking, 2).sort()).toEqual(["user:x", "user:y"]);
    expect(ranking[1].importance).toBeGreaterThan(5 * ranking[2].importance);
    expect(idsOf(weightRanking, 2).sort()).not.toEqual(["user:x", "user:y"]);
  });

  it("finds about as many of 260 cell features as least squares, by either ranking", async () => {
    const problem = cellProblem(2);
    const truth = topTen(problem.deviationsPs);
    const peer = topTen(leastSquaresSlopes(problem)).filter((id) => truth.includes(id)).length;
    const { ranking, weightRanking } = await rank(cellDataset(problem));
    expect(countAmongTop(ranking, truth)).toBeGreaterThanOrEqual(peer - 1);
    expect(countAmongTop(weightRanking, truth)).toBeGreaterThanOrEqual(peer - 2);
  });

  it.each([1, 2, 3])("ranks the die first only when the dies differ (seed %i)", async (seed) => {
    const differing = await rank(dieDataset(seed, { dieSigmaPs: 17, effectPs: 0 }));
    expect(differing.ranking[0].id).toBe("die");
    const alike = await rank(dieDataset(seed, { dieSigmaPs: 0, effectPs: 8 }));
    expect(idsOf(alike.ranking, 3).sort()).toEqual(["user:f0", "user:f1", "user:f2"]);
    const noise = await rank(dieDataset(seed, { dieSigmaPs: 0, effectPs: 0 }));
    expect(noise.ranking[0].id).not.toBe("die");
  });
});

describe.skipIf(!hasShared)("on the reference designs", () => {
  it("finds simulated slow cells on cora16", async () => {
    const { dataset, causes } = await plantedDataset("cora16", "cells", 1);
    const { ranking } = await rank(dataset, { features: ["cell"] });
    expect(countAmongTop(ranking, Object.keys(causes))).toBeGreaterThanOrEqual(7);
  });

  it("puts location first for a simulated hotspot on aes", async () => {
    const { ranking } = await rank((await plantedDataset("aes", "hotspot", 1)).dataset);
    expect(ranking[0].id).toBe("location");
  });

  it("puts the die first where only noise is simulated, though shared gates make it predictable", async () => {
    const result = await rank((await plantedDataset("cora16", "none", 1)).dataset, {
      features: ["cell", "die", "wafer"],
    });
    expect(result.heldOutR2).toBeGreaterThan(0.3);
    expect(result.ranking[0].id).toBe("die");
    expect(codesOf(result)).toContain("ranking.not-repeatable");
  });

  it("puts location first on real ring oscillators, and still gives the dies' larger size", async () => {
    const sources = await sourcesOf([sharedFile("formats/silicon/ring-oscillators-mhz.csv")]);
    const { ranking, heldOutR2 } = await rank(selectDataset(assembleDesign(sources), sources).dataset);
    expect(idsOf(ranking)).toEqual(["location", "die"]);
    expect(heldOutR2).toBeGreaterThan(0.55);
    expect(ranking[1].effectPs / 309.5).toBeCloseTo(1, 1);
  });
});
