import { describe, expect, it } from "vitest";
import { elbowOf } from "../../../src/learn/clustering/elbow.ts";
import { toMemberships } from "../../../src/learn/clustering/fuzzy-c-means.ts";
import { KernelSpace } from "../../../src/learn/clustering/kernel-space.ts";
import { sparseRows } from "../../../src/learn/kernels/sparse-rows.ts";
import { Random } from "../../../src/learn/random.ts";

const spaceOf = (rows, kernel = { type: "linear" }) =>
  new KernelSpace(
    [
      {
        points: sparseRows(
          rows.map((row) => row.entries()),
          rows[0].length,
        ),
        kernel,
        weight: 1,
      },
    ],
    1,
  );

function blobs(groups, each, noise, dimensions = groups) {
  const random = new Random(3);
  return Array.from({ length: groups * each }, (_, i) =>
    Array.from({ length: dimensions }, (_, axis) => random.normal(Number(axis === i % groups), noise)),
  );
}

/** Textbook fuzzy c-means on a line. */
function plainCentres(xs, centres, m) {
  for (let iteration = 0; iteration < 200; iteration++) {
    const pull = (x, centre) =>
      centres.reduce((sum, other) => sum + Math.abs((x - centre) / (x - other)) ** (2 / (m - 1)), 0) ** -m;
    centres = centres.map(
      (centre) =>
        xs.reduce((sum, x) => sum + x * pull(x, centre), 0) / xs.reduce((sum, x) => sum + pull(x, centre), 0),
    );
  }
  return centres;
}

describe("kernel fuzzy c-means", () => {
  it("turns squared distances into memberships with the exponent 1/(m-1)", () => {
    expect([...toMemberships(Float64Array.of(1, 4), 2)]).toEqual([0.8, 0.2]);
    expect([...toMemberships(Float64Array.of(0, 4, 0), 1.1)]).toEqual([0.5, 0, 0.5]);
    expect([...toMemberships(Float64Array.of(3, 2), 1)]).toEqual([0, 1]);
  });

  it("with a linear kernel finds the centres of the plain method", async () => {
    const xs = [1, 2, 3, 4, 5.5, 7, 8, 9.5];
    const { centres, converged } = await spaceOf(xs.map((x) => [x])).fuzzy(2, 2);
    const found = centres
      .map(({ points, shares }) => points.reduce((sum, point, k) => sum + shares[k] * xs[point], 0))
      .sort();
    expect(converged).toBe(true);
    plainCentres(xs, [2.2, 8.2], 2).forEach((centre, c) => expect(found[c]).toBeCloseTo(centre, 1));
  });

  it.each([{ type: "linear" }, { type: "polynomial", degree: 2 }, { type: "gaussian", width: 1 }])(
    "finds planted groups under a $type kernel",
    async (kernel) => {
      const space = spaceOf(blobs(5, 20, 0.08), kernel);
      const { cluster, membership } = space.assign(await space.fuzzy(5, 1.1), 1.1);
      expect(new Set(cluster).size).toBe(5);
      expect(cluster.every((id, i) => id === cluster[i % 5])).toBe(true);
      expect(Math.min(...membership)).toBeGreaterThan(0.99);
    },
  );

  it("assigns the points beyond its sample too", async () => {
    const space = spaceOf(blobs(3, 1600, 0.08));
    const { cluster } = space.assign(await space.kMeans(3), 1);
    expect(space.sample.length).toBeLessThan(cluster.length);
    expect(new Set(cluster).size).toBe(3);
    expect(cluster.every((id, i) => id === cluster[i % 3])).toBe(true);
  });

  it("shows that centres fall together in many dimensions at m = 2, and not at 1.1", async () => {
    const space = spaceOf(blobs(8, 25, 0.2, 60));
    expect((await space.fuzzy(8, 2)).distinct).toBeLessThan(4);
    expect((await space.fuzzy(8, 1.1)).distinct).toBe(8);
  });

  it("makes no more clusters than there are different points", async () => {
    const { centres, objective } = await spaceOf([
      [1, 0],
      [1, 0],
      [0, 1],
      [0, 1],
      [0, 1],
    ]).fuzzy(4, 1.1);
    expect([centres.length, objective]).toEqual([2, 0]);
  });

  it("has its elbow at the planted number of groups, and a line has none", async () => {
    const [space, counts] = [spaceOf(blobs(6, 20, 0.05)), [2, 4, 6, 8, 12, 20]];
    const objectives = [];
    for (const count of counts) objectives.push((await space.fuzzy(count, 1.1)).objective);
    expect(elbowOf(counts, objectives)).toBe(6);
    expect(elbowOf([1, 2, 3], [6, 4, 2])).toBeUndefined();
  });
});
