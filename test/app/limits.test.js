import { existsSync, truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { importFiles } from "../../src/app/import.ts";
import { writeFiles } from "../support/samples.js";

const MB = 2 ** 20;

/** A head and then `megabytes` of one text, as gzip members that follow on from one another. */
function inflating(head, filler, megabytes) {
  return Buffer.concat([gzipSync(head), ...Array(megabytes).fill(gzipSync(Buffer.alloc(MB, filler)))]);
}

async function refusalOf(content, size) {
  const { project, input } = writeFiles({ input: content });
  if (size) truncateSync(input, size);
  const error = await importFiles.run({ project, files: [{ path: input }] }).catch((thrown) => thrown);
  expect(existsSync(project)).toBe(false);
  return error.diagnostic ?? error;
}

const REPORT_HEAD = "Startpoint: a (rising edge-triggered flip-flop clocked by clk)\nEndpoint: b\n";

it("refuses a file past the size limit without reading it", async () => {
  expect(await refusalOf("die,path,min_period_ps\n", 33 * 1024 * MB)).toMatchObject({
    code: "file.too-large",
  });
});

it("refuses a line that never ends", async () => {
  expect(await refusalOf(inflating(REPORT_HEAD, "x", 100))).toMatchObject({ code: "file.line-too-long" });
});

it("refuses packed data that grows as no real file does", async () => {
  const comments = `/* ${"x".repeat(4089)} */\n`;
  expect(await refusalOf(inflating("library (a) {\n", comments, 4000))).toMatchObject({
    code: "file.too-large",
    message: expect.stringContaining("200 times"),
  });
});

it.each([
  ["Liberty", `library (a) {\n${"cell (b) {\n".repeat(200_000)}`],
  ["a Liberty function", `library (a) {\n${"pin (b) { function : ((((\n".repeat(50_000)}`],
  ["Verilog", `module m (a);\nassign a = ${"{".repeat(200_000)}a${"}".repeat(200_000)};\nendmodule\n`],
  ["JSON", `{"checks": [{"type": ${"[".repeat(200_000)}${"]".repeat(200_000)}}]}\n`],
])("refuses endless nesting in %s with a diagnostic", async (_what, text) => {
  expect(await refusalOf(text)).toMatchObject({
    code: expect.stringMatching(/^\w+\.[\w-]+$/),
    file: expect.any(String),
  });
});
