import { describe, expect, it } from "vitest";
import { bindPatterns, sourceValues } from "../../../src/circuit/logic/pattern-inputs.ts";
import { sensitizedPaths } from "../../../src/circuit/logic/sensitized-paths.ts";
import { generatePatterns } from "../../../src/circuit/sat/generate-patterns.ts";
import { Random } from "../../../src/learn/random.ts";
import {
  allPaths,
  bitsOf,
  circuitOf,
  delayOf,
  designOf,
  named,
  nextState,
  randomDelays,
  randomDesign,
  settle,
  settlingTimes,
} from "../../support/logic-designs.js";

const SEEDS = [1, 2, 3, 4, 5, 6];
const INPUTS = ["in0", "in1", "f0", "f1", "f2"];

const setOf = (inputs, ...pairs) => ({
  inputs,
  patterns: pairs.map((pair, i) => ({
    name: `t${i}`,
    first: pair.split(" ")[0],
    second: pair.split(" ")[1],
  })),
});
const EVERY_PATTERN = setOf(
  INPUTS,
  ...Array.from({ length: 1024 }, (_, row) => `${bitsOf(row, 5).join("")} ${bitsOf(row >> 5, 5).join("")}`),
);
const sourcesOf = (inputs, vector) => named(inputs, Array.from(vector, Number));

async function randomCase(seed) {
  const random = new Random(seed);
  const design = randomDesign(random, { flops: 3 });
  return { random, design, circuit: await circuitOf(design), paths: allPaths(design) };
}

describe("sensitizedPaths", () => {
  it("lists only paths that bound the pattern's delay, whatever the gate delays are", async () => {
    let checked = 0;
    for (const seed of SEEDS) {
      const { random, design, circuit, paths } = await randomCase(seed);
      const { byPattern } = sensitizedPaths(circuit, paths, EVERY_PATTERN);
      const tooSlow = EVERY_PATTERN.patterns.flatMap(({ first, second }, i) => {
        const delays = randomDelays(design, random);
        const times = settlingTimes(design, sourcesOf(INPUTS, first), sourcesOf(INPUTS, second), delays);
        checked += byPattern[i].length;
        return byPattern[i].filter(
          (number) => !(times[paths[number - 1].endNet] >= delayOf(paths[number - 1], delays)),
        );
      });
      expect(tooSlow).toEqual([]);
    }
    expect(checked).toBeGreaterThan(2000);
  });

  it.each([
    ["a side input that moves to non-controlling with the path", "000 110", true],
    ["a side input that moves while the path goes to controlling", "100 010", false],
    ["a steady side input", "110 010", true],
    ["a side input that can glitch", "110 001", false],
    ["an unknown that does not matter", "11X 01X", true],
    ["an unknown side input", "0X0 1X0", false],
    ["no transition", "110 110", false],
  ])("judges %s", async (_, pair, expected) => {
    const design = designOf("a b c", "OR2 o A=b B=c Y=side\nNAND2 g A=a B=side Y=n\nDFF f D=n Q=q");
    const paths = allPaths(design).filter(({ startpoint }) => startpoint === "a");
    const { byPattern } = sensitizedPaths(await circuitOf(design), paths, setOf(design.ports, pair));
    expect(byPattern[0].length).toBe(Number(expected));
  });

  it("takes what a pattern leaves out as unknown, unless it is held", async () => {
    const design = designOf("a e", "NAND2 g A=a B=e Y=n\nDFF f D=n Q=q");
    const [circuit, paths] = [await circuitOf(design), allPaths(design)];
    expect(sensitizedPaths(circuit, paths, setOf(["a"], "1 0")).byPattern).toEqual([[]]);
    expect(sensitizedPaths(circuit, paths, setOf(["a"], "1 0"), { e: 1 }).byPattern).toEqual([[1]]);
  });

  it("reports a loop in a path's cone, and paths that the netlist lacks", async () => {
    const design = designOf("a", "NAND2 g A=a B=y Y=n\nDFF f D=n Q=q");
    const [path] = allPaths(design);
    design.gates.push(...designOf("", "INV l0 A=y Y=x\nINV l1 A=x Y=y").gates);
    const circuit = await circuitOf(design);
    expect(() => sensitizedPaths(circuit, [path], setOf(["a"], "0 1"))).toThrow("netlist.loop");
    expect(
      sensitizedPaths(circuit, [{ ...path, endpoint: "gone" }], setOf(["a"], "0 1")).unmatched,
    ).toHaveLength(1);
  });
});

describe("bindPatterns", async () => {
  const circuit = await circuitOf(designOf("clk d", "DFF f CK=clk D=n Q=q QN=qn\nINV g A=q Y=n"));

  it.each([
    ["f", 1],
    ["f/Q", 1],
    ["q", 1],
    ["f/QN", 0],
  ])("takes %s for a flop", (name, state) => {
    const inputs = bindPatterns(circuit, setOf([name, "d"], "1X 00"));
    expect(sourceValues(inputs, "1X")).toEqual([[circuit.registers[0].state, state]]);
  });

  it.each([
    [setOf(["d", "ghost", "n"], "000 111"), "no input port or flop named ghost and n"],
    [setOf(["f", "qn"], "00 11"), "f and qn are the same input"],
    [setOf(["d", "f"], "00 1"), "second vector of pattern t0 has 1 value for 2 inputs"],
    [setOf(["d", "f"], "02 11"), 'has the value "2"'],
  ])("refuses a bad set (%#)", (set, message) => {
    expect(() => bindPatterns(circuit, set)).toThrow(message);
  });
});

describe("generatePatterns", () => {
  it.each(["enhanced-scan", "launch-on-capture"])(
    "finds %s patterns exactly where some exist",
    async (launch) => {
      for (const seed of SEEDS) {
        const { design, circuit, paths } = await randomCase(seed);
        const isAllowed =
          (inputs) =>
          ({ first, second }) => {
            const captured = nextState(design, settle(design, sourcesOf(inputs, first)));
            return (
              launch === "enhanced-scan" ||
              Object.entries(captured).every(([flop, value]) => sourcesOf(inputs, second)[flop] === value)
            );
          };
        const allowed = { inputs: INPUTS, patterns: EVERY_PATTERN.patterns.filter(isAllowed(INPUTS)) };
        const testable = new Set(sensitizedPaths(circuit, paths, allowed).byPattern.flat());

        const { set, targets } = await generatePatterns(circuit, paths, { count: 3, launch, seed });
        expect(new Set(targets.filter(({ reason }) => !reason).map(({ path }) => path))).toEqual(testable);
        expect(set.patterns.every(isAllowed(set.inputs))).toBe(true);
        const { byPattern } = sensitizedPaths(circuit, paths, set);
        expect(
          targets.filter(({ path, patterns }) => patterns.some((i) => !byPattern[i].includes(path))),
        ).toEqual([]);
      }
    },
  );

  it("spreads a path's patterns over the ways to sensitize it, the same for the same seed", async () => {
    const design = designOf("a b c d", "AND3 s A=b B=c C=d Y=side\nNOR2 g A=a B=side Y=n\nDFF f D=n Q=q");
    const [circuit, [path]] = [await circuitOf(design), allPaths(design)];
    const settings = { count: 30, launch: "enhanced-scan", seed: 4 };
    const { set } = await generatePatterns(circuit, [path], settings);
    expect(new Set(set.patterns.map(({ first, second }) => first + second)).size).toBe(30);
    expect(new Set(set.patterns.map(({ second }) => second.slice(1, 4))).size).toBeGreaterThanOrEqual(6);
    expect((await generatePatterns(circuit, [path], settings)).set).toEqual(set);
  });

  it("holds pins, keeps flops out of reset, opens clock gates and leaves other domains unknown", async () => {
    const design = designOf(
      "clk other rn e d mode",
      `
      ICG icg CK=clk E=e Y=gated
      DFFR f0 CK=gated RN=rn D=d Q=a
      DFF f1 CK=other D=a Q=b`,
    );
    const paths = allPaths(design).filter(
      ({ startpoint, start }) => startpoint === "f0" && start.value === 1,
    );
    const { set } = await generatePatterns(await circuitOf(design), paths, {
      count: 8,
      launch: "launch-on-capture",
      hold: { mode: 1 },
      seed: 1,
    });
    expect(set.patterns).toHaveLength(8);
    for (const { first, second } of set.patterns) {
      expect(named(set.inputs, first)).toMatchObject({ rn: "1", e: "1", d: "1", mode: "1", f0: "0" });
      expect(named(set.inputs, second)).toMatchObject({ rn: "1", mode: "1", f0: "1", f1: "X" });
    }
  });
});
