import * as fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/model/diagnostic.ts";
import { memorySource } from "./sources.js";

const SEED = 1481;

/** The diagnostic that `reading` is refused with. */
export async function refusal(reading) {
  const error = await reading.then(
    () => new Error("The file was read."),
    (reason) => reason,
  );
  if (error instanceof InputError) return error.diagnostic;
  throw error;
}

/** `read` takes a `ByteSource`. */
export function itReadsAnySplit(read, sample, numRuns = 20) {
  it("reads the same at any split of the stream", async () => {
    const whole = await read(memorySource(sample));
    const same = async (cuts) => {
      expect(await read(memorySource(sample, { cuts }))).toEqual(whole);
    };
    await same([...Buffer.from(sample).keys()]);
    await fc.assert(fc.asyncProperty(fc.array(fc.nat(), { maxLength: 20 }), same), { seed: SEED, numRuns });
  });
}

const place = fc.noBias(fc.nat());
const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.constantFrom(...'(){};:,"*\\/|+-#\n 09', "/*", "__proto__", "1e999").map((text) => Buffer.from(text)),
);
const edit = fc.oneof(
  fc.tuple(place, fc.nat(12), insertion).map(([at, removed, inserted]) => (bytes) => {
    const start = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
  }),
  fc.tuple(place, fc.nat(255)).map(
    ([at, byte]) =>
      (bytes) =>
        bytes.map((old, i) => (i === at % bytes.length ? byte : old)),
  ),
  fc.tuple(place, place).map(
    ([end, start]) =>
      (bytes) =>
        Buffer.concat([
          bytes.subarray(0, end % (bytes.length + 1)),
          bytes.subarray(start % (bytes.length + 1)),
        ]),
  ),
);

/** Damages `sample` at random. Each try must be refused with the file's name, or give a `storable` result. */
export function itSurvivesDamage(read, sample, { numRuns = 200, storable = (result) => result } = {}) {
  it("reads or refuses a damaged file", async () => {
    const survives = async (edits) => {
      const damaged = edits.reduce((bytes, apply) => apply(bytes), Buffer.from(sample));
      const faults = await read(memorySource(damaged)).then(
        (result) => keysLostInJson(storable(result)),
        (error) => (error instanceof InputError && error.diagnostic.file.startsWith("sample") ? [] : [error]),
      );
      expect(faults).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), survives), {
      seed: SEED,
      numRuns,
    });
  });
}

/** The keys that hold NaN, an infinity or undefined. */
function keysLostInJson(value) {
  const keys = [];
  JSON.stringify(value, (key, item) => {
    if (item === undefined || (typeof item === "number" && !Number.isFinite(item))) keys.push(key);
    return item;
  });
  return keys;
}
