import { appendFileSync, createReadStream, statSync } from "node:fs";
import { join } from "node:path";
import { createGunzip, gzipSync } from "node:zlib";
import { scratchFolder } from "../support/shared.js";
import { readFile } from "../support/sources.js";
import { encodeStdf, stdfRecord } from "../support/stdf-writer.js";
import { seconds } from "./timing.js";

const GZIPPED_BYTES = 100e6;
const SITES = [0, 1, 2, 3];
const TESTS = 1000;
const TOUCHDOWNS_PER_WAFER = 100;
const VALUE_OFFSET = 12;

/** One touchdown's PTRs, sites interleaved, and where each result lies. Every record has its name and unit. */
function touchdown(timingShare) {
  const records = Array.from({ length: TESTS }, (_, test) => {
    const timing = test < timingShare * TESTS;
    const name = `${timing ? "min_period" : "leakage"}_P${Math.imul(test + 1, 0x9e3779b1) >>> 0}`;
    return SITES.map((site) =>
      stdfRecord({ type: "PTR", number: test, site, name, unit: timing ? "s" : "A" }),
    );
  }).flat();
  let at = 0;
  const offsets = records.map(({ length }) => (at += length) - length + VALUE_OFFSET);
  return { bytes: Buffer.concat(records), offsets };
}

/** Writes wafers until the file is large enough, and returns how many parts it holds. */
function writeLot(file, timingShare) {
  const { bytes, offsets } = touchdown(timingShare);
  const append = (...blocks) => appendFileSync(file, gzipSync(Buffer.concat(blocks)));
  let noise = 1;
  let parts = 0;
  append(encodeStdf([{ type: "FAR" }, { type: "MIR", lot: "SIMULATED" }]));
  for (let wafer = 1; statSync(file).size < GZIPPED_BYTES; wafer++) {
    const blocks = [stdfRecord({ type: "WIR", wafer: `${wafer}` })];
    for (let y = 0; y < TOUCHDOWNS_PER_WAFER; y++) {
      for (const offset of offsets) {
        noise = (Math.imul(noise, 1664525) + 1013904223) >>> 0;
        bytes.writeFloatLE(1e-9 * (1 + noise / 2 ** 34), offset);
      }
      const ends = SITES.map((site) => ({ type: "PRR", site, x: site, y, id: `${++parts}` }));
      blocks.push(
        encodeStdf(SITES.map((site) => ({ type: "PIR", site }))),
        Buffer.from(bytes),
        encodeStdf(ends),
      );
    }
    append(...blocks);
  }
  append(stdfRecord({ type: "MRR" }));
  return parts;
}

async function decompress(file) {
  let bytes = 0;
  const input = createReadStream(file, { highWaterMark: 2 ** 18 });
  for await (const chunk of input.pipe(createGunzip({ chunkSize: 2 ** 18 }))) bytes += chunk.length;
  return bytes;
}

export default async function run(check) {
  for (const [timingShare, what] of [
    [0.1, "a tenth of the tests"],
    [1, "every test"],
  ]) {
    const file = join(scratchFolder(), "lot.stdf.gz");
    const parts = writeLot(file, timingShare);
    const decompressing = await seconds(() => decompress(file));
    const decoding = await seconds(async () => {
      const { details, tester } = await readFile(file);
      if (details.parts !== parts || tester.results.valuePs.length !== parts * TESTS * timingShare) {
        throw new Error("Results were lost.");
      }
    });
    check(
      `100 MB of gzipped STDF, ${what} about timing, decoding over decompressing`,
      decoding / decompressing,
      { atMost: 4 },
      `${decoding.toFixed(2)} s and ${decompressing.toFixed(2)} s for ${(parts * TESTS) / 1e6} million results`,
    );
  }
}
