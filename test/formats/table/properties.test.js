import * as fc from "fast-check";
import { expect, test } from "vitest";
import { previewTable } from "../../../src/formats/table/preview.ts";
import { InputError } from "../../../src/model/diagnostic.ts";
import { memorySource } from "../../support/sources.js";
import { csvOf, readTable, resultsOf, xlsxOf } from "../../support/tables.js";

const UNITS = { ps: (ps) => ps, ns: (ps) => ps / 1000, MHz: (ps) => 1e6 / ps };
const name = (path) => `P0000000${path}`;

/** `grid[die][path]` in the three arrangements. */
function arrangements(grid, unit) {
  const values = grid.map((row) => row.map(UNITS[unit]));
  return [
    [
      ["die", "path", unit === "MHz" ? "fmax_mhz" : `min_period_${unit}`],
      ...values.flatMap((row, die) => row.map((value, path) => [die, name(path), value])),
    ],
    [
      ["die", ...grid[0].map((_, path) => `${name(path)} (${unit})`)],
      ...values.map((row, die) => [die, ...row]),
    ],
    [
      ["path", ...grid.map((_, die) => `die${die}_${unit}`)],
      ...grid[0].map((_, path) => [name(path), ...values.map((row) => row[path])]),
    ],
  ];
}

test("the same measurements read the same in every arrangement, unit and file type", async () => {
  const row = fc.array(fc.integer({ min: 900, max: 1100 }), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(fc.array(row, { minLength: 2, maxLength: 5 }), async (grid) => {
    const expected = grid.flatMap((values, die) => values.map((ps, path) => `${die} ${name(path)} ${ps}`));
    for (const rows of Object.keys(UNITS).flatMap((unit) => arrangements(grid, unit))) {
      for (const file of [csvOf(rows), csvOf(rows, "\t"), await xlsxOf({ Data: rows })]) {
        expect(resultsOf(await readTable(file))).toEqual(expected);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 4 });
});

test("numbers are read to the last bit, with either decimal mark", async () => {
  const spelt = fc
    .tuple(
      fc.double({ min: -900, max: 900, noNaN: true }),
      fc.integer({ min: 4, max: 17 }),
      fc.constantFrom("toFixed", "toExponential"),
    )
    .map(([value, digits, method]) => value[method](digits));
  const cells = (await fc.sample(spelt, { seed: 5, numRuns: 2000 })).filter((cell) => Number(cell) !== -1);
  for (const mark of [".", ","]) {
    const rows = cells.map((cell, die) => [die, "a", cell.replace(".", mark)]);
    const { tester } = await readTable(csvOf([["die", "path", "slack_ps"], ...rows], ";"));
    expect([...tester.results.valuePs]).toEqual(cells.map(Number));
  }
});

const SAMPLES = [
  '\uFEFFsep=;\r\nSimulated µ-study\r\nlot;die;path;vdd;Tmin (ns);note\r\nL1;1;a;0,9;1,25;"x\r\ny"\r\nL1;2;a;0,9;>2;\r\nL1;3;a;0,8;9999;\r\n',
  "Lot:L7\nPART_ID,X_COORD,Y_COORD,pA,pB,\nUnit,,,ns,MHz,\nLimitL,,,0,1,\n\n1,4,5,1.1,800,\n2,5,5,FAIL,500,\n",
  "path,x,y,predicted_ps,droop,die1_ps,die2_ps\na,1,2,900,3,910,920\nb,3,4,800,5,,830\n",
  "lot,L1,L1\nwafer,2,2\ndie,7,8\nUnit,ps,ps\na,1250.5,980\n",
  "pattern,path\npat0,3\npat0,4 5\n",
  "vcore,10,20,30,40,\n1800,0,0,0,7,\n1700,0,1,0,90,\n1600,0,0,30,200,\n",
  "Die: 4\nVDD\n1.0V |**#******\n0.9V |###******\n0.8V |#####****\n      1   2   3 ns\n",
].map((text) => Buffer.from(text));
SAMPLES.push(
  Buffer.from(SAMPLES[0].toString(), "utf16le"),
  await xlsxOf({ Data: arrangements([[900, 950]], "ns")[0] }),
);

test("where the stream is cut makes no difference", async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...SAMPLES),
    fc.array(fc.nat(), { maxLength: 30 }),
    async (bytes, cuts) => {
      expect(await readTable(bytes, { cuts })).toEqual(await readTable(bytes));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 100 });
});

test("a damaged file gives sound results or a diagnostic", async () => {
  const insert = fc.constantFrom(
    "",
    "",
    ",",
    ";",
    "\n",
    '"',
    "#",
    "-",
    "0",
    "9",
    ".",
    " ",
    "<",
    "e999",
    "\xff",
    "die",
    "ns",
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), insert), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...SAMPLES), edits, async (sample, changes) => {
    const bytes = changes.reduce((before, [place, removed, text]) => {
      const at = place % before.length;
      return Buffer.concat([
        before.subarray(0, at),
        Buffer.from(text, "latin1"),
        before.subarray(at + removed),
      ]);
    }, sample);
    const tolerate = (error) => (error instanceof InputError ? {} : Promise.reject(error));
    await previewTable(memorySource(bytes), {}).catch(tolerate);
    const { valuePs = [], bound } = (await readTable(bytes).catch(tolerate)).tester?.results ?? {};
    expect(
      valuePs.every((value, i) => (value > 0 && value < Infinity) || (Number.isNaN(value) && bound[i] !== 0)),
    ).toBe(true);
  });
  await fc.assert(property, { seed: 3, numRuns: 500 });
});
