import { expect, it } from "vitest";
import { bands, scatter } from "../../src/analyses/report/exhibits.ts";
import { Random } from "../../src/learn/random.ts";

it("bins a large scatter, keeps its outlier, and says so", () => {
  const random = new Random(1);
  const points = Array.from({ length: 40_000 }, (_, i) => ({
    x: i,
    y: i + random.normal(0, 800),
    label: "",
  }));
  const chartOf = (own) => scatter({ note: "Paths." }, [{ name: "Paths", tone: "main", points: own }]);
  const { series, note } = chartOf([{ x: 100, y: 39_000, label: "outlier" }, ...points]);
  expect(series[0].x.length).toBeLessThan(2000);
  expect(series[0].labels).toContain("outlier");
  expect(note).toBe("Paths. Points that overlap are drawn as one.");
  expect(chartOf(points.slice(0, 500))).toMatchObject({ note: "Paths.", series: [{ x: { length: 500 } }] });
});

it("puts the mean at each place of a map in the band that its name gives", () => {
  const values = [
    [0, 50],
    [0, 30],
    [1, 20],
    [2, 0],
    [3, -15],
    [4, -40],
  ].map(([x, value]) => ({ x, y: 0, value }));
  expect(bands(values, " ps").map(({ name, x }) => [name, ...x])).toEqual([
    ["over +30 ps", 0],
    ["+10 to +30 ps", 1],
    ["-10 to +10 ps", 2],
    ["-30 to -10 ps", 3],
    ["under -30 ps", 4],
  ]);
});
