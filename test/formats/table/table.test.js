import { describe, expect, test } from "vitest";
import { deviation, mean } from "../../../src/learn/statistics.ts";
import { previewTable } from "../../../src/formats/table/preview.ts";
import { hasShared, sharedFile } from "../../support/shared.js";
import { memorySource, readFile } from "../../support/sources.js";
import { csvOf, readTable, refusalOf, resultsOf, xlsxOf } from "../../support/tables.js";

const read = async (...args) => resultsOf(await readTable(...args));
const long = (header, cells) =>
  csvOf([["die", "path", header], ...cells.map((cell, i) => [i + 1, "a", cell])]);
const CLEAN = "lot,wafer,die,path,min_period_ps\nL1,2,7,a,1250.5\nL1,2,8,a,980\n";

describe("spellings of one table", () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      "byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
      "UTF-16 with tabs": Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
      cp1252: Buffer.from("lot,wafer,die,path,Period (µs)\nL1,2,7,a,0.0012505\nL1,2,8,a,0.00098\n", "latin1"),
      "decimal commas": "Lot;Wafer;Die;Path;Tmin [ps]\nL1;2;7;a;1.250,5\nL1;2;8;a;980\n",
      "thousands separators": CLEAN.replace("1250.5", '"1,250.5"'),
      "a sep line": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
      "other names":
        'LOT_ID, WaferNo, "DUT", Path Name, minPeriodNs\nL1, 2.0, "7", a, 1.2505\nL1, 2, 8, a, 9.8E-1\n',
      "titles, comments and empty rows": `Speed study, week 3\n# by "QA\n\n${CLEAN.replace("\nL1,2,8", "\n,,,,\n# more\nL1,2,8")}Total,,,,2230.5\n`,
      "a lot in two letter cases": CLEAN.replace("L1,2,8", "l1,2,8"),
      "an underlined header": CLEAN.replace("\n", "\n---,---,---,---,---\n"),
      "a commented header": `# ${CLEAN}`,
      "a header repeated": `${CLEAN.split("\n", 2).join("\n")}\n${CLEAN.replace(/L1,2,7.*\n/, "")}`,
      "a unit column":
        "lot,wafer,die,test,result,unit\nL1,2,7,a,1.2505,ns\nL1,2,8,a,980,ps\nL1,2,8,idd,3,mA\n",
      "a units row": "lot,wafer,die,path,period\n,,,,ns\nL1,2,7,a,1.2505\nL1,2,8,a,0.98\n",
      "units in the cells": "lot,wafer,die,path,period\nL1,2,7,a,1.2505 ns\nL1,2,8,a,980ps\n",
      "a preamble": "Lot: L1\nWafer:,2\nUnits: ps\ndie,path,period\n7,a,1250.5\n8,a,980\n",
      "a cell of two lines":
        'lot,wafer,die,path,min_period_ps,note\nL1,2,7,a,1250.5,"x,\ny"\nL1,2,8,a,980,\n',
      "dies in the header": "path,L1_W2_D7 (ps),L1/2/8 (ps)\na,1250.5,980\n",
      "rows of lots and wafers": "Period in ps\nlot,L1,L1\nwafer,2,2\ndie,7,8\na,1250.5,980\n",
    }),
  )("%s", async (_, content) => {
    expect(await read(content)).toEqual(["L1/2/7 a 1250.5", "L1/2/8 a 980"]);
  });
});

describe("searches that ran off an end", () => {
  test("are bounds or counted, never values", async () => {
    const content = await readTable(
      long("min_period_ps", [900, "<500", ">2000", "FAIL", "pass", -1, 9999, "", 0]),
    );
    expect(resultsOf(content)).toEqual(["1 a 900", "2 a <500", "3 a >2000", "4 a >NaN", "5 a <NaN"]);
    expect(content.notes.skipped).toEqual({
      "results logged as -1": 1,
      "results logged as 9999": 1,
      "results logged as 0": 1,
      "blank results": 1,
    });
  });

  test("point the other way for a frequency or a slack", async () => {
    expect(await read(long("fmax_mhz", [">2000", "FAIL"]))).toEqual(["1 a <500", "2 a >NaN"]);
    expect(await read(long("slack_ps", ["FAIL", -1, 12, -30]))).toEqual([
      "1 a <NaN",
      "2 a -1",
      "3 a 12",
      "4 a -30",
    ]);
  });

  test("9999 among 9 ns periods, and 999 among 1 ns periods, are measurements", async () => {
    const slow = await readTable(long("min_period_ps", [8900, 9100, 9999]));
    expect(resultsOf(slow)).toContain("3 a 9999");
    expect(slow.notes.warnings).toMatchObject([{ code: "table.possible-code" }]);
    const fast = await readTable(long("min_period_ps", [980, 999, 1010]));
    expect([resultsOf(fast).length, fast.notes.warnings]).toEqual([3, []]);
  });

  test("a number that another column marks as failed is kept, with a warning", async () => {
    const content = await readTable("die,path,tmin_ps,status\n1,a,900,PASS\n2,a,2000,FAIL\n3,a,,FAIL\n");
    expect(resultsOf(content)).toEqual(["1 a 900", "2 a 2000", "3 a >NaN"]);
    expect(content.notes.warnings).toMatchObject([{ code: "table.failed-results", line: 3 }]);
  });

  test("a recipe says what a code means", async () => {
    const sentinels = [
      { text: "9999", means: "too-slow" },
      { text: "999", means: "value" },
      { text: "TO", means: "missing" },
    ];
    expect(await read(long("min_period_ps", [100, 9999, 999, "to"]), { recipe: { sentinels } })).toEqual([
      "1 a 100",
      "2 a >NaN",
      "3 a 999",
    ]);
  });
});

describe("retests and repeats", () => {
  const twice = "die,path,min_period_ps\n1,a,900\n1,a,910\n";
  const DATALOG = `Lot:L7
Wafer:3
Temperature:85C
SITE_NUM,PART_ID,X_COORD,Y_COORD,SOFT_BIN,T_TIME,pA,pB,IDD,
Unit,,,,,ms,ns,MHz,mA,
LimitL,,,,,,0.5,100,0,
LimitU,,,,,,2,2000,9,

1,1,4,5,1,31,1.1,800,3.2,
2,2,5,5,1,30,1.2,500,3.1,
1,3,4,5,1,33,1.0
`;

  test("a long table repeats, unless a column or a recipe says retest", async () => {
    const repeated = await readTable(twice);
    expect(resultsOf(repeated)).toEqual(["1 a 900", "1 a 910"]);
    expect(repeated.notes.guesses.join()).toMatch(/repeats/);
    const retested = ["1 a 900 (superseded)", "1 a 910"];
    expect(await read(twice, { recipe: { duplicates: "retest" } })).toEqual(retested);
    expect(await read("die,path,retest,min_period_ps\n1,a,1,910\n1,a,0,900\n")).toEqual(retested);
  });

  test("a datalog retests a die whose place comes again", async () => {
    const content = await readTable(DATALOG);
    expect(resultsOf(content)).toEqual([
      "L7/3/4,5 pA 1000 @85 °C",
      "L7/3/4,5 pA 1100 @85 °C (superseded)",
      "L7/3/4,5 pB 1250 @85 °C",
      "L7/3/5,5 pA 1200 @85 °C",
      "L7/3/5,5 pB 2000 @85 °C",
    ]);
    expect(content.tester.dies[1]).toMatchObject({ x: 5, y: 5, site: 2 });
    expect(content.notes.guesses.join()).toMatch(/Not used: "SOFT_BIN", "T_TIME" and "IDD"/);
  });

  test("conditions stay apart, and an unknown column that may hide one brings a warning", async () => {
    expect(await read("die,path,vdd,temp_k,tmin_ps\n1,a,900,298.15,700\n1,a,800,298.15,750\n")).toEqual([
      "1 a 700 @0.9 V, 25 °C",
      "1 a 750 @0.8 V, 25 °C",
    ]);
    const { notes } = await readTable("die,path,corner,tmin_ps\n1,a,hot,700\n1,a,cold,650\n");
    expect(notes.warnings).toMatchObject([{ code: "table.merged-results" }]);
  });
});

describe("other kinds of table", () => {
  test("patterns and what they exercise", async () => {
    const { tester } = await readTable("# Simulated silicon\ndie,pattern,min_period_ps\n1,pat0,900\n");
    expect(tester.tests).toEqual([{ label: "pat0", quantity: "period", isPattern: true }]);
    const { mapping } = await readTable("pattern,path\npat0,3\npat0,4\npat1,5 6\n");
    expect(mapping.map(({ test: name, path }) => `${name}>${path.label}`)).toEqual([
      "pat0>3",
      "pat0>4",
      "pat1>5",
      "pat1>6",
    ]);
    expect((await readTable("test,path\nt1,Pdeadbeef\n")).mapping).toEqual([
      { test: "t1", path: { label: "Pdeadbeef" } },
    ]);
  });

  test("only a comment or title that says so makes silicon simulated", async () => {
    const flags = ["# Simulated silicon\n", "# not simulated\n", ""].map(
      async (top) => (await readTable(top + CLEAN)).simulated,
    );
    expect(await Promise.all(flags)).toEqual([true, undefined, undefined]);
  });

  test("the user's own columns", async () => {
    const { pathColumns, tester } = await readTable(
      "path,__proto__,temperature,x_mm,y_mm,owner\n1,0.2,71,1,2,ann\n2,,75,3,4,bo\n",
    );
    expect(tester).toBeUndefined();
    expect(pathColumns.map(({ label, values, xUm }) => [label, Object.entries(values), xUm])).toEqual([
      [
        "1",
        [
          ["__proto__", 0.2],
          ["temperature", 71],
        ],
        1000,
      ],
      ["2", [["temperature", 75]], 3000],
    ]);
  });

  test("a tester table's extra column counts only if every row of a path agrees", async () => {
    const rows = Array.from({ length: 1500 }, (_, i) => [i >> 1, i % 2, 900, i % 2, i === 1499 ? 7 : i % 2]);
    const { pathColumns, notes } = await readTable(
      csvOf([["die", "path", "tmin_ps", "droop", "fails"], ...rows]),
    );
    expect(pathColumns).toEqual([
      { label: "0", values: { droop: 0 } },
      { label: "1", values: { droop: 1 } },
    ]);
    expect(notes.guesses).toContain('Not used: "fails".');
  });

  test("predictions, with features and measurements", async () => {
    const content = await readTable(
      "path,name,predicted_delay_ns,slack_ns,wire_delay_ps,die1_ps,die2_ps\n1,alu,0.9,0.1,40,910,930\n2,lsu,0.8,0.2,55,820,\n",
    );
    expect(content.report).toMatchObject({ dialect: "table", timeUnit: "ns" });
    expect(content.report.paths[1]).toEqual({
      label: "lsu",
      startpoint: "",
      endpoint: "",
      type: "max",
      stages: [],
      predictedPs: 800,
      slackPs: 200,
    });
    expect(content.pathColumns[0]).toEqual({ label: "alu", values: { wire_delay_ps: 40 } });
    expect(resultsOf(content)).toEqual(["1 alu 910", "1 lsu 820", "2 alu 930"]);
  });

  test("an exported blank table that comes back half filled in", async () => {
    const blank = "lot,wafer,die,path,startpoint,endpoint,min_period_ps\n,,,P00000001,r1,r2,\n";
    expect(await refusalOf(blank)).toMatchObject({ code: "table.no-results" });
    expect((await readTable(`${blank},,4,P00000002,r1,r3,870\n`)).tester.tests).toEqual([
      { label: "P00000002", startpoint: "r1", endpoint: "r3", quantity: "period" },
    ]);
  });

  test("a workbook's sheets are read together, or one by name", async () => {
    const sheet = (value) => [
      ["die", "path", "tmin_ns"],
      [1, "a", value],
    ];
    const book = await xlsxOf({ Notes: [["Read me"]], "Wafer 1": sheet(1.125), "Wafer 2": sheet(1.25) });
    const content = await readTable(book);
    expect(resultsOf(content)).toEqual(["1/1 a 1125", "2/1 a 1250"]);
    expect(content.notes.skipped).toEqual({ "sheets that were not read": 1 });
    expect(await read(book, { recipe: { sheet: "Wafer 2", decimalMark: "," } })).toEqual(["2/1 a 1250"]);
    expect(await refusalOf(book, { recipe: { sheet: "x" } })).toMatchObject({ code: "table.no-such-sheet" });
  });
});

describe("refusals", () => {
  test.each([
    ["table.no-unit", 2, long("min_period", [900])],
    ["table.ambiguous-number", 2, "die;path;min_period_ps\n1;a;1,234\n"],
    ["table.ambiguous-number", 2, "die;path;min_period_ps\n1;a;1.234\n"],
    ["table.ambiguous-number", 2, long("min_period_ps", ['"1,234"'])],
    ["table.ambiguous-number", 3, "die;path;min_period_ps\n1;a;900,5\n2;a;910.5\n"],
    ["table.ragged-row", 3, long("min_period_ps", [900, "1,234"])],
    ["table.not-a-number", 3, long("min_period_ps", [900, "about 900"])],
    ["table.not-a-number", 2, long("min_period_ps", ["900 mV"])],
    ["table.negative", 2, long("min_period_ps", [-35])],
    ["table.truncated", 4, `${CLEAN}L1,2,9`],
    ["table.truncated", 4, `${CLEAN}L1,2,9,a,`],
    ["table.truncated", 4, `${CLEAN}L1,2,9,a,12`],
    ["table.open-quote", 4, `${CLEAN}L1,2,9,"a`],
    ["table.no-rows", 1, "die,path,min_period_ps\n"],
    ["table.no-die", 4, `${CLEAN},,9,a,990\n`],
    ["table.die-moved", 3, "die,die_x,die_y,path,tmin_ps\n1,0,0,a,900\n1,0,1,a,900\n"],
    [
      "table.second-preamble",
      4,
      "Wafer: 1\ndie,path,tmin_ps\n1,a,900\nWafer: 2\ndie,path,tmin_ps\n1,a,950\n",
    ],
    ["table.ambiguous-columns", 1, "die,path,delay_ps,slack_ps\n1,a,900,100\n"],
    ["table.measured-or-predicted", 1, "path,delay_ps\na,900\n"],
    ["table.applied-clock", 1, "die,path,period_ps,result\n1,a,900,FAIL\n1,a,950,PASS\n"],
    ["table.conflicting-unit", 2, "die,path,tmin_ps,unit\n1,a,0.9,ns\n"],
    ["table.conflicting-rows", 3, "path,predicted_ps\na,900\na,950\n"],
    ["table.unknown-columns", 1, "name,age,city\nAnn,31,Oslo\nBo,45,Rome\n"],
    ["table.unknown-columns", 1, "date,open,close\n2020-01-02,3.5,3.6\n2020-01-03,3.6,3.4\n"],
    ["file.unrecognised", undefined, "Dear Ann,\nthe path, I think, is slow; the die is not.\nYours, Bo\n"],
    ["file.unrecognised", undefined, "int f(int a, int b) {\n  int c = g(a, 1);\n  return c;\n}\n"],
  ])("%s at line %s (case %#)", async (code, line, content) => {
    const refusal = await refusalOf(content);
    expect([refusal?.code, refusal?.line, refusal?.file]).toEqual([code, line, "sample.csv"]);
  });

  test("a complete last row needs no line end", async () => {
    expect(await read(CLEAN.trimEnd())).toHaveLength(2);
  });

  test("the user's word settles what was refused", async () => {
    expect(await read(long("min_period", [0.9]), { timeUnit: "ns" })).toEqual(["1 a 900"]);
    expect(await read("die;path;tmin_ns\n1;a;1,234\n", { recipe: { decimalMark: "," } })).toEqual([
      "1 a 1234",
    ]);
    expect(await refusalOf(long("fmax", [900]), { timeUnit: "ns" })).toMatchObject({ code: "table.no-unit" });
  });
});

describe("the preview", () => {
  const FOREIGN = "Messung\nTeil;Pfad;Zeit\n1;a;0,9\n2;a;0,95\n";
  const preview = (content, recipe) => previewTable(memorySource(content), { recipe });

  test("shows a table that would be refused, and a recipe mends it", async () => {
    expect(await preview(FOREIGN)).toMatchObject({
      headerRow: 2,
      rows: [
        ["1", "a", "0,9"],
        ["2", "a", "0,95"],
      ],
      problem: { code: "table.unknown-columns" },
    });
    const columns = [
      { header: "Teil", role: "die" },
      { header: "Pfad", role: "path" },
      { header: "Zeit", role: "value", unit: "ns", quantity: "delay" },
    ];
    const recipe = { columns, lot: "X", voltageV: 0.8 };
    const layout = await preview(FOREIGN, recipe);
    expect([layout.columns, layout.decimalMark, layout.problem]).toEqual([columns, ",", undefined]);
    expect(await read(FOREIGN, { recipe })).toEqual(["X/1 a 900 @0.8 V", "X/2 a 950 @0.8 V"]);
  });

  test("has nothing to show for prose or a shmoo", async () => {
    expect(await preview("Just words.\n")).toBeUndefined();
    expect(await preview("vdd,10,20,30\n0.9,0,0,5\n0.8,0,4,9\n")).toBeUndefined();
  });
});

describe.skipIf(!hasShared)("the ring oscillators", () => {
  test("give their published figures, with the unit from the file's name", async () => {
    const { tester, pathColumns, notes } = await readFile(
      sharedFile("formats/silicon/ring-oscillators-mhz.csv"),
    );
    const { valuePs, die, test: oscillator } = tester.results;
    const meansBy = (keys) => [...Map.groupBy(valuePs, (_, i) => keys[i]).values()].map(mean);
    expect([tester.tests.length, tester.dies.length, valuePs.length]).toEqual([512, 193, 512 * 193]);
    expect(mean(valuePs)).toBeCloseTo(4879.7, 1);
    expect(deviation(meansBy(die))).toBeCloseTo(309.5, 1);
    expect(deviation(meansBy(oscillator))).toBeCloseTo(21.3, 1);
    expect(pathColumns[1]).toEqual({ label: "ro001", values: {}, xUm: 11, yUm: 8 });
    expect(notes.guesses).toContain("The unit, MHz, is from the file's name.");
  });
});
