import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasShared, sharedFile } from "../../support/shared.js";
import { readFile } from "../../support/sources.js";
import { csvOf, readTable, refusalOf, resultsOf, xlsxOf } from "../../support/tables.js";

const VOLTS = [0.7, 0.8, 0.9, 1.1];
const NS = [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5];
const COUNTS =
  "vcore,10,20,25,40,50\n1800,0,0,0,0,0\n1700,0,3,0,0,90\n1600,0,0,30,200,400\n1500,80,200,400,400,400\n";

test("any marks, axis order, direction and unit give the planted wall, whatever stray fails there are", async () => {
  const style = fc.record({
    marks: fc.constantFrom(
      ["+", "-"],
      ["P", "."],
      ["*", "#"],
      [".", "*"],
      ["0", "212"],
      ["1", "0"],
      ["PASS", "FAIL"],
    ),
    isFrequency: fc.boolean(),
    flipsVoltage: fc.boolean(),
    flipsClock: fc.boolean(),
    isTransposed: fc.boolean(),
    delimiter: fc.constantFrom(",", "\t", ";", "  "),
    hole: fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 7 })),
  });
  const walls = [5, 3, 2, 1];
  const property = fc.asyncProperty(style, async ({ marks, isFrequency, hole, delimiter, ...turns }) => {
    const order = (list, flips) => (flips ? [...list.keys()].reverse() : [...list.keys()]);
    const hasHole = hole[1] > walls[hole[0]];
    const isHole = (v, p) => hasHole && v === hole[0] && p === hole[1];
    const periods = order(NS, turns.flipsClock);
    let rows = [
      ["", ...periods.map((p) => (isFrequency ? 1000 / NS[p] : NS[p]))],
      ...order(VOLTS, turns.flipsVoltage).map((v) => [
        VOLTS[v],
        ...periods.map((p) => marks[p >= walls[v] && !isHole(v, p) ? 0 : 1]),
      ]),
    ];
    const names = ["VDD", isFrequency ? "MHz" : "period_ns"];
    if (turns.isTransposed) rows = rows[0].map((_, column) => rows.map((row) => row[column]));
    rows[0][0] = (turns.isTransposed ? names.reverse() : names).join("\\");
    const [shmoo] = (await readTable(csvOf(rows, delimiter))).shmoos;
    expect(shmoo).toMatchObject({
      voltagesV: VOLTS,
      wallPs: walls.map((p) => NS[p] * 1000),
      holes: Number(hasHole),
    });
  });
  await fc.assert(property, { seed: 4, numRuns: 200 });
});

test("walls become results, with bounds where they are off the grid", async () => {
  const content = await readTable(COUNTS, { name: "runs/hot-die3.csv" });
  expect(resultsOf(content)).toEqual([
    "3 hot 25000 @1.7 V",
    "3 hot 50000 @1.6 V",
    "3 hot <20000 @1.8 V",
    "3 hot >100000 @1.5 V",
  ]);
  expect(content.shmoos[0].wallPs).toEqual([null, 50000, 25000, null]);
  expect(content.notes.warnings.map(({ code }) => code)).toEqual(["shmoo.assumed-unit", "shmoo.holes"]);
});

test("a floor of weak bits is not the wall, and a gentle rise is", async () => {
  const header = "vdd/MHz,10,20,30,40,50,80,100,125\n";
  const { shmoos } = await readTable(`${header}1.0,0,0,1,2,4,9,100,500\n0.9,0,2,3,3,4,60,400,500\n`);
  expect(shmoos[0]).toMatchObject({ wallPs: [20000, 50000], holes: 4 });
});

test("character plots, with sparse labels or a range, each under its own die and test", async () => {
  const content = await readTable(`Shmoo of simulated silicon
Lot: L2  Die: 4  Temp: 85C
Test: P0000000a
1.0V |..*......
0.9V |***......
0.8V |*****....
     +---------
      1   2   3 ns

Die: 5
X: period 1 ns to 3 ns step 0.25
1.0V |-++++++++
0.9V |--+++++++
`);
  expect(content.shmoos).toMatchObject([
    { die: "L2/4", test: "P0000000a", temperatureC: 85, wallPs: [2250, 1750, null], holes: 1 },
    { die: "L2/5", wallPs: [1500, 1250] },
  ]);
  expect(content.notes.guesses.join()).toMatch(/Pass: "\."\. Fail: "\*"/);
  expect(content.simulated).toBe(true);
});

test("a sheet of a workbook can be a shmoo", async () => {
  const rows = COUNTS.trim()
    .split("\n")
    .map((line) => line.split(","));
  const { shmoos } = await readTable(await xlsxOf({ "die 2": rows }), { name: "hot.xlsx" });
  expect(shmoos).toMatchObject([{ die: "2", test: "hot", wallPs: [null, 50000, 25000, null] }]);
});

test("a table of numbered dies is no shmoo", async () => {
  const content = await readTable("Voltage: 0.9\nPeriod in ps\npath,1,2,3\n1,900,0,910\n2,800,810,820\n");
  expect([content.shmoos, content.tester.dies.length]).toEqual([undefined, 3]);
});

test.each([
  ["shmoo.ragged-row", COUNTS.slice(0, -9)],
  ["shmoo.ragged-row", COUNTS.replace("30,200", "about 30,200")],
  ["shmoo.no-unit", "vdd,1,2,3\n0.9,9,0,0\n0.8,9,9,0\n"],
  ["shmoo.no-sense", "vdd/ns,1,2,3\n0.9,*,*,*\n0.8,*,*,*\n"],
  ["shmoo.backwards", "vdd/ns,1,2,3\n0.9,P,F,F\n0.8,P,P,F\n"],
  ["shmoo.no-axis", "Shmoo\n0.9V |--++++\n0.8V |---+++\n"],
])("refuses with %s (case %#)", async (code, content) => {
  expect(await refusalOf(content)).toMatchObject({ code, line: expect.any(Number) });
});

describe.skipIf(!hasShared)("the real shmoos", () => {
  const read = (name) => readFile(sharedFile(`formats/silicon/shmoo/${name}.csv`));

  test("stay apart, with walls that fall as the voltage rises", async () => {
    const names = ["ambient-die1", "ambient-die2", "heated-die1", "heated-die2"];
    const shmoos = await Promise.all(names.map(async (name) => (await read(name)).shmoos[0]));
    expect(shmoos.map(({ test: name, die }) => `${name}-die${die}`)).toEqual(names);
    for (const { wallPs } of shmoos) expect(wallPs).toEqual(wallPs.toSorted((a, b) => b - a));
    // The second die has weak bits at low voltage, and the first shows where the wall is without them.
    const [clean, weak] = shmoos.map(({ wallPs }) => wallPs.slice(0, 8).map((ps) => Math.round(1e6 / ps)));
    expect(weak).toEqual(clean);
    expect(shmoos.map(({ holes }) => holes > 0)).toEqual([false, true, false, false]);
  });
});
