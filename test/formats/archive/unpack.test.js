import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { unpack } from "../../../src/formats/archive/unpack.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { memorySource } from "../../support/sources.js";

/** Node cannot write bzip2. These hold the line "one", and 4 MB of zeros. */
const BZIP2_ONE = Buffer.from("QlpoOTFBWSZTWXgTwIIAAAHBAAAQAgGgACGaaDNNDLxdyRThQkHgTwII", "base64");
const BZIP2_ZEROS = Buffer.from(
  "QlpoOTFBWSZTWf5U2/MAHqNEAMAAEAAACCAAMMwJqmmipIbUKkh4u5IpwoSH8qbfmA==",
  "base64",
);

/** Little-endian integers, each given as `[bytes, value]`. */
function integers(...fields) {
  return Buffer.from(
    fields.flatMap(([size, value]) =>
      Array.from({ length: size }, (_, i) => (i < 4 ? value >>> (8 * i) : 0)),
    ),
  );
}

function zip(files, { flags = 0, stored = false } = {}) {
  const [members, directory] = [[], []];
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = stored ? bytes : deflateRawSync(bytes);
    const sizes = [
      [4, crc32(bytes)],
      [4, packed.length],
      [4, bytes.length],
      [2, name.length],
      [2, 0],
    ];
    const header = [[2, 20], [2, flags], [2, stored ? 0 : 8], [4, 0], ...sizes];
    const offset = members.reduce((sum, { length }) => sum + length, 0);
    directory.push(integers([4, 0x02014b50], [2, 20], ...header, [10, 0], [4, offset]), name);
    members.push(integers([4, 0x04034b50], ...header), name, packed);
  }
  const [body, list, count] = [Buffer.concat(members), Buffer.concat(directory), directory.length / 2];
  const end = integers(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, list.length],
    [4, body.length],
    [2, 0],
  );
  return Buffer.concat([body, list, end]);
}

async function contents(source, limitBytes) {
  const files = {};
  for (const file of await unpack(source, limitBytes)) {
    files[file.name] = Buffer.concat(await Array.fromAsync(file.open())).toString("latin1");
  }
  return files;
}
const open = (bytes, limitBytes) => contents(memorySource(bytes), limitBytes);

const NESTED = zip({
  "lot/": "",
  "lot/größe.txt": "plain",
  "b.gz": gzipSync("gzipped"),
  "c.zip": zip({ "d.bz2": BZIP2_ONE }),
  "__MACOSX/lot/._a": "fork",
  ".DS_Store": "finder",
});

describe("unpack", () => {
  it("opens archives within archives, and leaves out what is not the user's", async () => {
    expect(await open(NESTED)).toEqual({
      "sample/lot/größe.txt": "plain",
      "sample/b.gz": "gzipped",
      "sample/c.zip/d.bz2": "one\n",
    });
  });

  it("joins concatenated streams and ignores padding", async () => {
    const twice = (bytes) => Buffer.concat([bytes, bytes, Buffer.alloc(9)]);
    expect(await open(twice(BZIP2_ONE))).toEqual({ sample: "one\none\n" });
    expect(await open(twice(gzipSync("one\n")))).toEqual({ sample: "one\none\n" });
  });

  it("leaves a workbook whole, also inside a zip", async () => {
    const workbook = zip({ "[Content_Types].xml": "<Types/>", "xl/workbook.xml": "<workbook/>" });
    expect(await open(workbook)).toEqual({ sample: workbook.toString("latin1") });
    expect(await open(zip({ "a.xlsx": workbook }))).toEqual({ "sample/a.xlsx": workbook.toString("latin1") });
  });

  it("reaches members that lie before the part of a large zip that is held in memory", async () => {
    const large = zip({ first: "early", filler: Buffer.alloc(66 * 2 ** 20), last: "late" }, { stored: true });
    const cuts = Array.from({ length: 66 }, (_, i) => i * 2 ** 20);
    const [first, , last] = await unpack(memorySource(large, { cuts }));
    expect({ ...(await contents(first)), ...(await contents(last)) }).toEqual({
      "sample/first": "early",
      "sample/last": "late",
    });
  });

  it("stops at the size limit, long before a bomb is unpacked", async () => {
    const terabyte = Buffer.alloc(250_000 * BZIP2_ZEROS.length, BZIP2_ZEROS);
    const zeros = Buffer.alloc(2 ** 21);
    for (const bytes of [terabyte, gzipSync(zeros), zip({ zeros })]) {
      expect(await refusal(open(bytes, 2 ** 20))).toMatchObject({ code: "file.too-large" });
    }
  });

  const flipped = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
  it.each([
    ["a cut gzip", "file.truncated", gzipSync("a,b\n1,2\n").subarray(0, -9)],
    ["a cut bzip2", "file.truncated", BZIP2_ONE.subarray(0, -12)],
    ["a cut zip", "file.damaged", NESTED.subarray(0, -30)],
    ["a changed bzip2", "file.damaged", flipped(BZIP2_ONE, 11)],
    ["a changed zip", "file.damaged", flipped(zip({ a: "text" }, { stored: true }), 32)],
    ["an encrypted zip", "file.unsupported-archive", zip({ a: "text" }, { flags: 1 })],
    ["a tar", "file.unsupported-archive", gzipSync(`${"\0".repeat(257)}ustar\0`)],
    ["an empty zip", "file.empty", zip({})],
    ["five layers", "file.too-large", [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), "x")],
  ])("refuses %s with %s", async (_, code, bytes) => {
    expect(await refusal(open(bytes))).toMatchObject({ code });
  });

  itReadsAnySplit(contents, NESTED, 10);

  describe.each([
    ["zip", NESTED],
    ["bzip2", BZIP2_ONE],
    ["gzip", gzipSync("one\n")],
  ])("%s", (_, bytes) => {
    itSurvivesDamage(contents, bytes, { numRuns: 50 });
  });
});
