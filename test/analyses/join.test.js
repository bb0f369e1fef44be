import { describe, expect, it } from "vitest";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { PathFinder } from "../../src/analyses/join.ts";
import { NameIndex } from "../../src/model/names.ts";
import { textSource } from "../support/datasets.js";
import { reportText } from "../support/samples.js";

const PATHS = [
  { start: "u/a[0]", end: "u/x", gates: [["u/g1", "INV", 100]] },
  { start: "u/b", end: "u/y", gates: [["u/g2", "INV", 100]] },
  { start: "u/b", end: "u/y", gates: [["u/g3", "INV", 90]] },
];

async function finderOf(texts, corner) {
  const sources = await Promise.all(texts.map((text, i) => textSource(text, `file${i}`)));
  const { paths } = assembleDesign(sources);
  const finder = new PathFinder(paths, sources, corner);
  const find = (reference, rule) => {
    const { path, miss } = finder.find({ label: "", ...reference }, rule);
    return path?.number ?? miss;
  };
  return { paths, find };
}

describe("path names", () => {
  it("survive a rerun that changes order and delays, and differ between paths", async () => {
    const { paths } = await finderOf([reportText(PATHS)]);
    const slower = PATHS.map((path) => ({
      ...path,
      gates: path.gates.map(([name, cell]) => [name, cell, 130]),
    }));
    const rerun = await finderOf([reportText(slower.toReversed())]);
    expect(rerun.paths.map(({ name }) => name)).toEqual(paths.map(({ name }) => name).toReversed());
    expect(new Set(paths.map(({ name }) => name)).size).toBe(3);
  });

  it("differ between copies of a path in one report, which still has unique ends", async () => {
    const { paths, find } = await finderOf([reportText([PATHS[0], PATHS[0]])]);
    expect(paths.map(({ name }) => find({ label: name }))).toEqual([1, 2]);
    expect(find({ startpoint: "u/a[0]", endpoint: "u/x" })).toBe(1);
  });

  it("never change, since test programs carry them", async () => {
    expect((await finderOf([reportText(PATHS)])).paths[0].name).toMatchInlineSnapshot(`"P1a72b20b3929"`);
  });
});

describe("joining a test to a path", () => {
  it("goes by name, a name inside a test name, number, and unique ends", async () => {
    const { paths, find } = await finderOf([reportText(PATHS)]);
    expect(find({ label: paths[1].name })).toBe(2);
    expect(find({ label: `fmax_${paths[2].name.toUpperCase()}_vnom` })).toBe(3);
    expect(find({ label: "3" })).toBe(3);
    expect(find({ label: "tdf_path_2" })).toBe(2);
    expect(find({ startpoint: "u.a\\[0\\]", endpoint: "u/x/D" })).toBe(1);
  });

  it("refuses to choose", async () => {
    const { find } = await finderOf([reportText(PATHS)]);
    expect(find({ startpoint: "u/b", endpoint: "u/y" })).toBe("ambiguous");
    expect(find({ label: "1", startpoint: "u/b", endpoint: "u/y" })).toBe("conflict");
    expect(find({ startpoint: "u/nothing", endpoint: "u/x" })).toBe("unknown");
    for (const label of ["0", "4", "iddq_2", "vdd_1p2v", "P000000000002"])
      expect(find({ label })).toBe("unknown");
    expect(find({ label: "2", isPattern: true })).toBe("unknown");
  });

  it("follows a pattern or a mapping table", async () => {
    const { find } = await finderOf([reportText(PATHS), "test,path\nfast,3\n1,2\nboth,1\nboth,2\n"]);
    expect(find({ label: "t07_x1" }, { by: "pattern", pattern: "x(\\d+)" })).toBe(1);
    expect(find({ label: "fast" })).toBe(3);
    expect(find({ label: "1" })).toBe(2);
    expect(find({ label: "both" })).toBe("several");
    expect(() => find({ label: "1" }, { by: "pattern", pattern: "(" })).toThrow("join.bad-pattern");
  });

  it("takes a table's own path numbers before positions", async () => {
    const { find } = await finderOf(["path,predicted_ps\n20,500\n1,600\nalu_add,700\n"]);
    expect(["20", "1", "2", "fmax_alu_add_hot"].map((label) => find({ label }))).toEqual([
      1,
      2,
      "unknown",
      3,
    ]);
  });

  it("leads to the chosen corner's copy of a path", async () => {
    const corners = ["slow", "fast"].map((corner) => reportText(PATHS.map((path) => ({ ...path, corner }))));
    const { paths, find } = await finderOf(corners, "fast");
    expect([find({ label: "2" }), find({ label: paths[0].name })]).toEqual([5, 4]);
  });
});

it("joins design names across escapes and separators, but not where that is ambiguous", () => {
  const index = new NameIndex([
    ["cpu\\.acc\\[3\\]", 1],
    ["a/b", 2],
    ["a.b", 3],
    ["core/u1", 4],
  ]);
  const names = ["cpu.acc[3]", "cpu/acc<3>", "\\cpu.acc[3] ", "a/b", "a.b", "a|b", "core.u1", "core/u2"];
  expect(names.map((name) => index.get(name))).toEqual([1, 1, 1, 2, 3, undefined, 4, undefined]);
});
