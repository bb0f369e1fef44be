import { readFileSync } from "node:fs";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { conditionInName, readTemperature } from "../../../src/formats/stdf/conditions.ts";
import { atdf, stdf } from "../../../src/formats/stdf/stdf.ts";
import { AT_LEAST, AT_MOST, EXACT } from "../../../src/model/silicon.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { hasShared, sharedFile } from "../../support/shared.js";
import { memorySource, readFile, readSource } from "../../support/sources.js";
import { encodeAtdf, encodeStdf, writeAtdf, writeStdf } from "../../support/stdf-writer.js";

const START = [{ type: "FAR" }, { type: "MIR", lot: "L" }];
const WAFER = { type: "WIR", wafer: "W" };
const lot = (...records) => [...START, ...records.flat(), { type: "MRR" }];
const part = (end, ...records) => [{ type: "PIR" }, ...records, { type: "PRR", ...end }];
const ptr = (value, fields) => ({ type: "PTR", number: 1, name: "period", unit: "ps", value, ...fields });
const read = (content, recipe) => readSource(memorySource(content), { recipe });

function rows({ tester: { tests, dies, conditions, results } }) {
  return Array.from(results.valuePs, (valuePs, i) => ({
    test: tests[results.test[i]].label,
    die: dies[results.die[i]].id,
    valuePs: Number(valuePs.toPrecision(6)),
    bound: results.bound[i],
    superseded: results.superseded[i],
    ...conditions[results.condition[i]],
  }));
}
const column = (reading, key) => rows(reading).map((row) => row[key]);

const RICH = [
  { type: "FAR" },
  { type: "MIR", lot: "L", temperature: "85C", userText: "simulated, VDD=0.9" },
  { type: "PMR", index: 4, channel: "c4", logical: "clk_a" },
  { type: "PMR", index: 5, channel: "c5" },
  WAFER,
  ...[1, 2].map((site) => ({ type: "PIR", site })),
  ...[1, 2].map((site) => ptr(100 * site, { site })),
  ptr(0.5, { number: 2, name: "idd", unit: "A" }),
  { type: "DTR", text: "COND: VDD=800mV" },
  { type: "MPR", number: 3, site: 2, values: [1e9, 2e9], name: "fmax", pins: [4, 5], unit: "Hz" },
  { type: "FTR", number: 4 },
  { type: "PRR", site: 2, id: "b", x: -1, y: 0 },
  { type: "PRR", site: 1, id: "a", x: 3, y: 4 },
  ...part({ id: "c", x: 5, y: 4 }, { type: "MPR", number: 3, values: [4e9, 5e9], pinCount: 2 }),
  { type: "MRR" },
];

describe.each([
  ["little-endian STDF", stdf, encodeStdf],
  ["big-endian STDF", stdf, (records) => encodeStdf(records, { littleEndian: false })],
  ["ATDF", atdf, encodeAtdf],
])("%s", (_, format, encode) => {
  const readLot = (records, recipe) => read(encode(lot(...records)), recipe);

  it("sorts interleaved sites, pins and conditions out", async () => {
    const reading = await read(encode(RICH));
    expect(rows(reading)).toMatchObject([
      { test: "period", die: "-1,0", valuePs: 200, voltageV: 0.9, temperatureC: 85 },
      { test: "fmax:clk_a", die: "-1,0", valuePs: 1000, voltageV: 0.8, temperatureC: 85 },
      { test: "fmax:c5", die: "-1,0", valuePs: 500 },
      { test: "period", die: "3,4", valuePs: 100, voltageV: 0.9 },
      { test: "fmax:clk_a", die: "5,4", valuePs: 250 },
      { test: "fmax:c5", die: "5,4", valuePs: 200 },
    ]);
    expect(reading.tester.dies[0]).toEqual({ lot: "L", wafer: "W", id: "-1,0", x: -1, y: 0, site: 2 });
    expect(reading.details.parts).toBe(3);
    expect(reading.details.tests[2]).toEqual({
      record: "MPR",
      number: 3,
      name: "fmax:clk_a",
      unit: "Hz",
      count: 2,
      mean: 2.5e9,
    });
    expect(reading.notes.skipped).toEqual({
      "tests in other units than time or frequency": 1,
      "pass or fail results of functional tests": 1,
    });
    expect([reading.simulated, reading.notes.warnings]).toEqual([true, []]);
  });

  it("gives each record the name and unit that a plain reading of the rules gives it", async () => {
    const records = fc.array(
      fc.record({
        number: fc.nat(1),
        name: fc.constantFrom("", " ", "path1", "path2", "path1 "),
        unit: fc.constantFrom(undefined, "ps", "ns"),
      }),
      { maxLength: 40, size: "max" },
    );
    const agrees = async (later) => {
      const all = [0, 1].map((number) => ({ number, name: "path1", unit: "ps" })).concat(later);
      const [latest, firstUnit] = [[], {}];
      const expected = all.map(({ number, name, unit }) => {
        const test = name.trim() || latest[number];
        firstUnit[test + number] ??= unit ?? firstUnit[latest[number] + number];
        latest[number] = test;
        return { test, valuePs: (unit ?? firstUnit[test + number]) === "ps" ? 2 : 2000 };
      });
      expect(rows(await readLot([part({}, ...all.map((fields) => ptr(2, fields)))]))).toMatchObject(expected);
    };
    await fc.assert(fc.asyncProperty(records, agrees), { seed: 4, numRuns: 40 });
  });

  it("names a test from its TSR, and takes its unit from a record of defaults", async () => {
    const defaults = ptr(0, { name: "", unit: "S", testFlags: 0x10 });
    const result = { type: "PTR", number: 1, value: 2e-9 };
    const reading = await readLot([defaults, part({}, result), { type: "TSR", number: 1, name: "P12" }]);
    expect(rows(reading)).toMatchObject([{ test: "P12", valuePs: 2000 }]);
    expect(reading.notes.skipped).toEqual({});
  });

  it("tells values from bounds and from missing results", async () => {
    const reading = await readLot([
      part(
        {},
        ptr(10, { testFlags: 0x80, parmFlags: 0x08 }),
        ptr(20, { parmFlags: 0x09 }),
        ptr(30, { testFlags: 0x01, parmFlags: 0x10 }),
        ptr(1e9, { number: 2, unit: "hz", parmFlags: 0x09 }),
        ptr(Infinity),
        ...[0x01, 0x02, 0x04, 0x08, 0x10, 0x20].map((testFlags) => ptr(5, { testFlags })),
        ptr(NaN),
        ptr(0),
        ptr(9999, { number: 3, unit: "s" }),
      ),
    ]);
    expect(column(reading, "valuePs")).toEqual([10, 20, 30, 1000, NaN]);
    expect(column(reading, "bound")).toEqual([EXACT, AT_LEAST, AT_MOST, AT_MOST, AT_LEAST]);
    expect(Object.values(reading.notes.skipped)).toEqual([4, 3, 1, 1]);
  });

  it("sees through a display unit beside results in seconds", async () => {
    const inNs = (value, number) => ptr(value, { number, unit: "ns", scale: 9 });
    const reading = await readLot([part({}, inNs(0, 1), inNs(2e-9, 1), inNs(3, 2))]);
    expect(column(reading, "valuePs")).toEqual([2000, 3000]);
    expect(reading.notes.guesses).toEqual([expect.stringContaining("the unit has a prefix")]);
  });

  const at = (id, x, more) => part({ id, x, y: x, ...more }, ptr(1));
  it.each([
    ["a repeated position on a wafer", [WAFER, at("1", 0), at("2", 1), at("3", 0)], [1, 0, 0]],
    ["no retest on another wafer", [WAFER, at("1", 0), { ...WAFER, wafer: "X" }, at("1", 0)], [0, 0]],
    ["a repeated id off the wafer", [at("1"), at("2"), at("1")], [1, 0, 0]],
    ["no retest in a repeated position off the wafer", [at("1", 0), at("2", 0)], [0, 0]],
    ["a position that the tester flags", [at("1", 0), at("2", 0, { partFlags: 2 })], [1, 0]],
    ["no retest in parts without ids", [at(""), at("")], [0, 0]],
    [
      "no retest in a placeholder position",
      [WAFER, ...["1", "2", "3", "4"].map((id) => at(id, 0))],
      [0, 0, 0, 0],
    ],
    [
      "no retest in one id on two sites at once",
      [{ type: "PIR", site: 2 }, ptr(1, { site: 2 }), at("1"), { type: "PRR", site: 2, id: "1" }],
      [0, 0],
    ],
  ])("finds %s", async (_name, records, superseded) => {
    const reading = await readLot(records);
    expect(column(reading, "superseded")).toEqual(superseded);
    expect(reading.tester.dies.length).toBe(superseded.filter((flag) => !flag).length);
    expect(reading.details.tests[0].count).toBe(superseded.length);
  });

  it("follows a recipe", async () => {
    const tests = [
      ptr(-2, { name: "a", unit: "" }),
      ptr(77, { name: "a" }),
      ptr(1, { name: "b" }),
      ptr(1, { name: "c", unit: "V" }),
    ];
    const reading = await readLot([part({ id: "1" }, ...tests), part({ id: "1" }, tests[0])], {
      unit: "ns",
      quantity: "slack",
      duplicates: "repeat",
      columns: [{ header: "B", role: "ignored" }],
      sentinels: [{ text: "77", means: "too-slow" }],
      wafer: "7",
      voltageV: 1.1,
    });
    expect(rows(reading)).toMatchObject([
      { valuePs: -2000, superseded: 0, voltageV: 1.1 },
      { valuePs: NaN, bound: AT_MOST },
      { valuePs: -2000, superseded: 0 },
    ]);
    expect(reading.tester).toMatchObject({ tests: [{ quantity: "slack" }], dies: [{ wafer: "7" }] });
  });

  it("reads a file without timing tests, with a warning", async () => {
    const { details, notes } = await readLot([part({}, ptr(2, { unit: "V" }))]);
    expect(details.tests).toMatchObject([{ count: 1, mean: 2 }]);
    expect(notes.warnings).toMatchObject([{ code: "stdf.no-timing-tests" }]);
  });

  it("gives the complete parts and a warning wherever the file is cut off", async () => {
    const parts = [1, 2, 3].map((x) => part({ id: `${x}`, x: 10 * x, y: 10 * x }, ptr(x)));
    const ends = [1, 2, 3].map((count) => encode([...START, WAFER, ...parts.slice(0, count).flat()]).length);
    const whole = Buffer.from(encode(lot(WAFER, ...parts)));
    for (let length = 12; length < ends[2] + 4; length++) {
      const reading = await read(whole.subarray(0, length));
      const complete = ends.filter((end) => end <= length).length;
      expect(column(reading, "die")).toEqual(["10,10", "20,20", "30,30"].slice(0, complete));
      expect(reading.notes.warnings[0]).toMatchObject({ code: "stdf.truncated", file: "sample" });
    }
  });

  itReadsAnySplit(readSource, encode(RICH), 15);
  itSurvivesDamage((source) => format.read(source, {}), encode(RICH), {
    numRuns: 100,
    storable: ({ details }) => details,
  });
});

const MEASUREMENTS = Array.from({ length: 60 }, (_, i) => ({
  lot: "L",
  wafer: i < 30 ? 1 : 2,
  die: Math.floor(i / 3),
  test: `P${i % 3}`,
  valuePs: 800 + 7 * i,
  voltageV: i % 2 ? 0.8 : 0.9,
  temperatureC: -40,
}));

describe("STDF", () => {
  it("takes cp1252, C strings, overlong records and padding", async () => {
    const records = lot(
      part({ extra: [0, 0, 9, 9] }, ptr(2, { name: "t\x96\xb0\0junk", unit: "\xb5s", extra: [0, 7] })),
    );
    const reading = await read(Buffer.concat([encodeStdf(records), Buffer.alloc(7)]));
    expect(rows(reading)).toMatchObject([{ test: "t–°", valuePs: 2e6 }]);
    expect(reading.notes.warnings).toEqual([]);
  });

  it("gives all that lies before the cut in a gzip file", async () => {
    const cut = gzipSync(writeStdf(MEASUREMENTS)).subarray(0, -120);
    const reading = await read(cut);
    expect(reading).toEqual(await read(gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH })));
    expect(reading.details.parts).toBeGreaterThan(5);
    expect(reading.notes.warnings).toMatchObject([{ code: "stdf.truncated" }]);
  });

  it("refuses another version", async () => {
    expect(await refusal(read(encodeStdf([{ type: "FAR", version: 3 }])))).toMatchObject({
      code: "stdf.version",
    });
  });

  it.each(["s", "ns", "ps", "MHz"])("stores the same periods as ATDF does, from %s", async (unit) => {
    for (const write of [writeStdf, writeAtdf]) {
      const reading = await read(write(MEASUREMENTS, { unit }));
      expect(rows(reading)).toMatchObject(
        MEASUREMENTS.map(({ test, die, valuePs, voltageV, temperatureC }) => ({
          test,
          die: `${die}`,
          valuePs,
          voltageV,
          temperatureC,
        })),
      );
    }
  });
});

describe("ATDF", () => {
  const TEXT =
    "FAR:A;4;2;U\r\nPIR:1;1\r\nPTR:7;1;1;250;P;;fm\r\n ax;;;MHz\r\nPTR:8;1;1;3;P;;idd;;;mA\r\nPRR:1;1;a\r\nMRR:";

  it("joins continued lines, takes any separator, and inspects in base units", async () => {
    const reading = await read(TEXT);
    expect(rows(reading)).toMatchObject([{ test: "fmax", valuePs: 4000 }]);
    expect(reading.details.tests).toMatchObject([
      { unit: "Hz", mean: 250e6 },
      { unit: "A", mean: 0.003 },
    ]);
    expect(reading.notes.warnings).toEqual([]);
  });

  it("names the line of a result that is not a number", async () => {
    expect(await refusal(read(TEXT.replace(";3;", ";3,5;")))).toMatchObject({ code: "atdf.syntax", line: 5 });
  });
});

describe("conditions in text", () => {
  it.each([
    ["P12_0p85V_m40C", { voltageV: 0.85, temperatureC: -40 }],
    ["fmax @ 750mV -40C", { voltageV: 0.75, temperatureC: -40 }],
    ["fmax-25C", { temperatureC: 25 }],
    ["tmin VDD=1.1 TEMP=125", { voltageV: 1.1, temperatureC: 125 }],
    ["P1a2b385C_V33", {}],
  ])("reads %s", (name, condition) => {
    expect(conditionInName(name)).toEqual(condition);
  });

  it("reads temperatures on any scale", () => {
    expect(["-40", "85 degC", "77F", "300K", "HOT"].map(readTemperature)).toEqual([
      -40,
      85,
      25,
      26.85,
      undefined,
    ]);
  });
});

describe.skipIf(!hasShared)("real STDF", () => {
  const files = hasShared ? JSON.parse(readFileSync(sharedFile("formats/stdf/expected.json"), "utf8")) : [];

  it.each(files)("agrees with two other readers on $file", async (expected) => {
    const { details } = await readFile(sharedFile("formats/stdf", expected.file));
    const total = (record, of) =>
      details.tests.reduce((sum, test) => sum + (test.record === record ? of(test) : 0), 0);
    const [count, sum] = [(test) => test.count, (test) => test.count * test.mean];
    expect([details.parts, total("PTR", count), total("MPR", count)]).toEqual([
      expected.parts,
      expected.ptr_valid_results,
      expected.mpr_results,
    ]);
    expect(total("PTR", sum).toPrecision(10)).toBe(expected.ptr_sum_valid.toPrecision(10));
    expect(total("MPR", sum).toPrecision(10)).toBe(expected.mpr_sum_finite.toPrecision(10));
    const units = details.tests.flatMap(({ record, unit }) => (record === "PTR" && unit ? unit : []));
    expect([...new Set(units)].sort()).toEqual(expected.ptr_units);
  });
});
