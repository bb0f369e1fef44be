import { nextPatterns } from "../../src/analyses/speedpaths/next-patterns.ts";
import { linkCircuit } from "../../src/circuit/logic/link.ts";
import { sensitizedPaths } from "../../src/circuit/logic/sensitized-paths.ts";
import { writePatterns } from "../../src/formats/patterns/write.ts";
import { Random } from "../../src/learn/random.ts";
import { mean } from "../../src/learn/statistics.ts";
import { textSource } from "./datasets.js";
import { reportText } from "./samples.js";

/**
 * Simulated dies. Each cell edge is off by 15% (σ) and each gate by 8% on all dies, and each gate by 5% more
 * on each die, whose own speed varies by 3%. Paths are given by number.
 */
export class PatternSilicon {
  constructor(paths, seed, dieCount = 100) {
    this.random = new Random(seed);
    const offsets = (deviation) => {
      const drawn = new Map();
      return (key) => drawn.get(key) ?? drawn.set(key, this.random.normal(0, deviation)).get(key);
    };
    const sum = ({ stages }, offsetOf) =>
      stages.reduce((total, stage) => total + stage.cellPs * offsetOf(stage), 0);
    const [byCell, byGate] = [offsets(0.15), offsets(0.08)];
    const systematicPs = paths.map(
      (path) =>
        path.predictedPs +
        sum(path, ({ cell, instance, edge }) => byCell(cell + edge) + byGate(instance + edge)),
    );
    this.dies = Array.from({ length: dieCount }, () => {
      const [speed, local] = [this.random.normal(1.02, 0.03), offsets(0.05)];
      return paths.map(
        (path, i) => speed * (systematicPs[i] + sum(path, ({ instance, edge }) => local(instance + edge))),
      );
    });
  }

  meanPs(path) {
    return mean(this.dies.map((die) => die[path - 1]));
  }

  slowest(paths, count) {
    const meansPs = new Map(paths.map((path) => [path, this.meanPs(path)]));
    return new Set(paths.toSorted((a, b) => meansPs.get(b) - meansPs.get(a)).slice(0, count));
  }

  /** The tester's table for `[name, paths]` pairs: the slowest path, and up to 1% for inputs that switch together. */
  results(patterns) {
    const rows = patterns.flatMap(([name, paths]) => {
      const push = 1 + 0.01 * this.random.uniform();
      return this.dies.map(
        (die, j) => `${j + 1},${name},${Math.ceil(push * Math.max(...paths.map((path) => die[path - 1])))}\n`,
      );
    });
    return `die,pattern,min_period_ps\n${rows.join("")}`;
  }
}

export const mappingText = (patterns) =>
  `pattern,path\n${patterns.flatMap(([name, paths]) => paths.map((path) => `${name},${path}\n`)).join("")}`;

export const countFound = ({ ranking }, truth) =>
  ranking.slice(0, truth.size).filter(({ path }) => truth.has(path)).length;

/** One tester round: patterns for `targets` and their results, both read back from text as an import would. */
export async function testerRound(design, sources, silicon, targets, settings) {
  const { set, batch, without } = await nextPatterns(sources, targets, { hold: {}, ...settings });
  const { byPattern } = sensitizedPaths(linkCircuit(sources).circuit, design.paths, set);
  const results = silicon.results(set.patterns.map(({ name }, k) => [name, byPattern[k]]));
  const files = [
    await textSource(writePatterns(set), `patterns-${batch}.txt`),
    await textSource(results, `round-${batch}.csv`),
  ];
  return { files, without };
}

/** Flops a and b each reach an endpoint through an AND gate. Flop c opens the first, and the first the second. */
export const GATE_CASE = {
  "timing.rpt": reportText([
    { start: "a", end: "y", gates: [["g1", "AND2", 180]] },
    { start: "b", end: "z", gates: [["g2", "AND2", 150]] },
  ]),
  "cells.lib": `library (small) {
    time_unit : "1ps";
    cell (AND2) {
      pin (A) { direction : input; }
      pin (B) { direction : input; }
      pin (Y) { direction : output; function : "A & B"; }
    }
    cell (DFF) {
      ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }
      pin (CK) { direction : input; }
      pin (D) { direction : input; }
      pin (Q) { direction : output; function : "IQ"; }
    }
  }\n`,
  "chip.v": `module chip (clk, da, db, dc);
    input clk, da, db, dc;
    DFF a (.CK(clk), .D(da), .Q(qa));
    DFF b (.CK(clk), .D(db), .Q(qb));
    DFF c (.CK(clk), .D(dc), .Q(qc));
    AND2 g1 (.A(qa), .B(qc), .Y(n1));
    AND2 g2 (.A(qb), .B(n1), .Y(n2));
    DFF y (.CK(clk), .D(n1));
    DFF z (.CK(clk), .D(n2));
  endmodule\n`,
};
