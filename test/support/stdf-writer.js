// Writes STDF and ATDF. Both come from one list of records, `{ type: "PTR", ...fields }`, where a field
// that is left out takes its default, and a record ends after the last field that is given.
import { HZ_PER, PS_PER } from "../../src/model/units.ts";

/** Each record's REC_TYP, REC_SUB and fields. `_` is a field that is always left at its default. */
const STDF = {
  FAR: [0, 10, "cpu:U1 version:U1"],
  MIR: [
    1,
    10,
    `_:U4 _:U4 _:U1 _:U1 _:U1 _:U1 _:U2 _:U1 lot:Cn ${"_:Cn ".repeat(10)}temperature:Cn userText:Cn`,
  ],
  MRR: [1, 20, "finished:U4"],
  PMR: [1, 60, "index:U2 _:U2 channel:Cn physical:Cn logical:Cn"],
  WIR: [2, 10, "head:U1 _:U1 _:U4 wafer:Cn"],
  WRR: [2, 20, "head:U1 _:U1 _:U4 parts:U4"],
  PIR: [5, 10, "head:U1 site:U1"],
  PRR: [5, 20, "head:U1 site:U1 partFlags:U1 _:U2 _:U2 _:U2 x:I2 y:I2 _:U4 id:Cn"],
  TSR: [10, 30, "head:U1 site:U1 _:U1 number:U4 _:U4 _:U4 _:U4 name:Cn"],
  PTR: [
    15,
    10,
    "number:U4 head:U1 site:U1 testFlags:U1 parmFlags:U1 value:R4 name:Cn _:Cn _:U1 scale:I1 _:U2 _:R4 _:R4 unit:Cn",
  ],
  MPR: [
    15,
    15,
    "number:U4 head:U1 site:U1 testFlags:U1 parmFlags:U1 pinCount:U2 valueCount:U2 states:U1 values:R4 name:Cn _:Cn " +
      "_:U1 scale:I1 _:U2 _:R4 _:R4 _:R4 _:R4 pins:U2 unit:Cn",
  ],
  FTR: [15, 20, "number:U4 head:U1 site:U1 testFlags:U1"],
  DTR: [50, 30, "text:Cn"],
};
const ATDF = {
  FAR: "kind version atdfVersion scaling",
  MIR: `lot ${"_ ".repeat(18)}temperature userText`,
  MRR: "finished",
  PMR: "index _ channel physical logical",
  WIR: "head _ _ wafer",
  WRR: "head _ parts",
  PIR: "head site",
  PRR: "head site id _ verdict bin _ x y retest",
  TSR: "head site number name",
  PTR: "number head site value verdict alarms name _ _ unit _ _ _ _ _ _ _ scale",
  MPR: "number head site _ values verdict alarms name _ _ unit _ _ _ _ _ pins _ _ _ _ _ scale",
  FTR: "number head site verdict",
  DTR: "text",
};
const NUMBERS = {
  U1: ["setUint8", 1],
  I1: ["setInt8", 1],
  U2: ["setUint16", 2],
  I2: ["setInt16", 2],
  U4: ["setUint32", 4],
  R4: ["setFloat32", 4],
};
const DEFAULTS = { head: 1, site: 1, x: -32768, y: -32768, pins: [], values: [] };

function given(names, record) {
  return names.slice(0, names.findLastIndex((name) => record[name] !== undefined) + 1);
}

function encodeField(type, value, littleEndian) {
  if (Array.isArray(value)) return Buffer.concat(value.map((item) => encodeField(type, item, littleEndian)));
  if (type === "Cn")
    return Buffer.concat([Buffer.of((value ?? "").length), Buffer.from(value ?? "", "latin1")]);
  const [setter, size] = NUMBERS[type];
  const view = new DataView(new ArrayBuffer(size));
  view[setter](0, value ?? 0, littleEndian);
  return Buffer.from(view.buffer);
}

/** One STDF record. `extra` is bytes beyond the known fields; an MPR without `pins` may give `pinCount`. */
export function stdfRecord({ type, extra = [], ...fields }, { littleEndian = true } = {}) {
  const [recordType, subtype, layout] = STDF[type];
  const pinCount = fields.pinCount ?? fields.pins?.length ?? 0;
  const record = {
    cpu: littleEndian ? 2 : 1,
    version: 4,
    finished: 0,
    head: 1,
    site: 1,
    ...fields,
    pinCount,
  };
  record.valueCount = fields.values?.length;
  record.states = Array(Math.ceil(pinCount / 2)).fill(0);
  const specs = layout.split(" ").map((spec) => spec.split(":"));
  const names = given(
    specs.map(([name]) => name),
    record,
  );
  const body = Buffer.concat([
    ...names.map((name, i) => encodeField(specs[i][1], record[name] ?? DEFAULTS[name], littleEndian)),
    Buffer.from(extra),
  ]);
  return Buffer.concat([encodeField("U2", body.length, littleEndian), Buffer.of(recordType, subtype), body]);
}

export function encodeStdf(records, options) {
  return Buffer.concat(records.map((record) => stdfRecord(record, options)));
}

function atdfRecord({ type, testFlags = 0, parmFlags = 0, partFlags = 0, ...fields }) {
  const letters = (flags, byBit) =>
    byBit.split("").filter((letter, bit) => letter !== "-" && flags & (1 << bit));
  const record = {
    kind: "A",
    version: 4,
    atdfVersion: 2,
    scaling: "U",
    finished: "12:00:00 1-JAN-2020",
    head: 1,
    site: 1,
    verdict: testFlags & 0x80 ? "F" : "P",
    bin: 1,
    alarms: [...letters(testFlags, "A-UTNX"), ...letters(parmFlags, "SDOHL")].join(""),
    retest: letters(partFlags, "IC")[0],
    ...fields,
    ...(testFlags & 2 && { value: "" }),
  };
  return `${type}:${given(ATDF[type].split(" "), record)
    .map((name) => record[name] ?? "")
    .join("|")}\n`;
}

export function encodeAtdf(records) {
  return records.map(atdfRecord).join("");
}

function inUnit({ valuePs }, unit) {
  const key = unit.toLowerCase();
  return key in HZ_PER ? PS_PER.s / valuePs / HZ_PER[key] : valuePs / PS_PER[key];
}

function conditionText({ voltageV, temperatureC }) {
  const settings = Object.entries({ VDD: voltageV, TEMP: temperatureC }).filter(
    ([, value]) => value !== undefined,
  );
  return settings.map((setting) => setting.join("=")).join(" ");
}

/** The measurements of each part in turn. A test that comes again on a die goes to a further part. */
function* parts(measurements) {
  const dieOf = ({ lot, wafer, die, x, y }) => JSON.stringify([lot, wafer, die, x, y]);
  for (const ofDie of Map.groupBy(measurements, dieOf).values()) {
    const seen = new Map();
    const round = (measurement) => {
      const key = `${measurement.test} ${conditionText(measurement)}`;
      return seen.set(key, (seen.get(key) ?? 0) + 1).get(key);
    };
    yield* Map.groupBy(ofDie, round).values();
  }
}

/**
 * The records of a datalog for `{ lot?, wafer?, die, x?, y?, site?, test, number?, valuePs, voltageV?,
 * temperatureC? }` measurements. A test that comes again on a die is logged as a retest of the part.
 * With `unit` "ns" and `displayOnly`, results are in seconds with RES_SCAL 9, as the specification asks.
 */
export function datalogRecords(measurements, { unit = "s", displayOnly = false, userText } = {}) {
  const baseUnit = /hz$/i.test(unit) ? "Hz" : "s";
  const logged = displayOnly ? baseUnit : unit;
  const scale = Math.round(Math.log10(inUnit({ valuePs: 1 }, unit) / inUnit({ valuePs: 1 }, logged)));
  const records = [];
  const numbers = new Map();
  let before;
  let condition;
  for (const part of parts(measurements)) {
    const { lot, wafer, die, x, y, site, temperatureC } = part[0];
    const newLot = !before || lot !== before.lot;
    if (before?.wafer !== undefined && (newLot || wafer !== before.wafer)) records.push({ type: "WRR" });
    if (newLot) condition = "";
    if (newLot && before) records.push({ type: "MRR" });
    if (newLot)
      records.push(
        { type: "FAR" },
        { type: "MIR", lot: `${lot ?? ""}`, temperature: temperatureC?.toString(), userText },
      );
    if (wafer !== undefined && (newLot || wafer !== before.wafer))
      records.push({ type: "WIR", wafer: `${wafer}` });
    records.push({ type: "PIR", site: site ?? 1 });
    for (const measurement of part) {
      const { test } = measurement;
      const wanted = conditionText(measurement);
      if (wanted !== condition) records.push({ type: "DTR", text: `COND: ${(condition = wanted)}` });
      const first = !numbers.has(test);
      if (first) numbers.set(test, measurement.number ?? 100_000 + numbers.size);
      const value = inUnit(measurement, logged);
      records.push({
        type: "PTR",
        number: numbers.get(test),
        site: site ?? 1,
        value,
        name: `${test}`,
        ...(first && { scale, unit: logged }),
      });
    }
    records.push({ type: "PRR", site: site ?? 1, id: `${die}`, x, y });
    before = part[0];
  }
  return [...records, ...(before?.wafer === undefined ? [] : [{ type: "WRR" }]), { type: "MRR" }];
}

/** An STDF file as bytes. Options: those of `datalogRecords`, with `displayOnly` on, and `littleEndian`. */
export function writeStdf(measurements, options = {}) {
  return encodeStdf(datalogRecords(measurements, { displayOnly: true, ...options }), options);
}

/** An ATDF file as text, with its results in `unit`. */
export function writeAtdf(measurements, options) {
  return encodeAtdf(datalogRecords(measurements, options));
}
