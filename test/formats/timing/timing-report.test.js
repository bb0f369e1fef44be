import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { timingReport } from "../../../src/formats/timing/timing-report.ts";
import { InputError } from "../../../src/model/diagnostic.ts";
import { memorySource } from "../../support/sources.js";
import { edited, read, refusal, SAMPLES, warningCodes } from "./samples.js";

const NAMES = Object.keys(SAMPLES);
const readAsReport = (text, cuts) => timingReport.read(memorySource(text, { cuts }), {});

describe("the time unit", () => {
  const inPs = SAMPLES.opensta.replace(/(\d)\.(\d{3})/g, "$1$2.");

  it.each([
    ["the delays", SAMPLES.opensta, {}, "ns", "delays", 1],
    ["the delays, in ps", inPs, {}, "ps", "delays", 1],
    ["the library", SAMPLES.opensta, { libraryTimeUnit: "ns" }, "ns", "library", 1],
    ["the option before the library", inPs, { timeUnit: "ps", libraryTimeUnit: "ns" }, "ps", "option", 0],
    ["the report before the library", SAMPLES.genus, { libraryTimeUnit: "ns" }, "ps", "report", 0],
    ["report_units", ` time 1ps\n${inPs}`, { libraryTimeUnit: "ns" }, "ps", "report", 0],
  ])("comes from %s", async (_, text, options, timeUnit, timeUnitSource, guesses) => {
    const { report, notes } = await read(text, options);
    expect(report).toMatchObject({ timeUnit, timeUnitSource, paths: [{ predictedPs: 311 }] });
    expect(notes.guesses).toHaveLength(guesses);
    expect(notes.warnings).toEqual([]);
  });

  it("can be a multiple, and comes with the unit of load", async () => {
    const { report } = await read(
      `Capacitive_load_unit : 1e-12 Farad\nTime_unit : 1e-10 Second\n${SAMPLES.dc}`,
    );
    expect(report).toMatchObject({ ffPerLoadUnit: 1000, paths: [{ predictedPs: 31.1 }] });
  });

  it("is the report's, with a warning, when the option disagrees", async () => {
    const { report, notes } = await read(SAMPLES.genus, { timeUnit: "ns" });
    expect(report.paths[0].predictedPs).toBe(311);
    expect(warningCodes(notes)).toEqual(["timing.unit-conflict"]);
  });

  it.each([{ timeUnit: "ps" }, { libraryTimeUnit: "ps" }])(
    "is obeyed but doubted for %o",
    async (options) => {
      const { report, notes } = await read(SAMPLES.opensta, options);
      expect(report.paths[0].predictedPs).toBe(0.311);
      expect(warningCodes(notes)).toEqual(["timing.unit-implausible"]);
    },
  );

  it("is settled for each path of a log that mixes layouts", async () => {
    const { report, notes } = await read(SAMPLES.opensta + SAMPLES["opensta-json"]);
    expect(report.paths.map(({ predictedPs }) => predictedPs)).toEqual([311, 311]);
    expect(notes.skipped).toEqual({ "loads in another unit than the first path's": 3 });
  });
});

describe("a file that is not a whole report", () => {
  it.each(["No paths found.\n", "Report : timing\nNo constrained paths.\n1\n", '{"checks": [\n]\n}\n'])(
    "is valid if it says %j",
    async (text) => {
      const { report, notes } = await read(text);
      expect(report.paths).toEqual([]);
      expect(warningCodes(notes)).toEqual(["timing.no-paths"]);
    },
  );

  it("is refused if it ends after the banner", async () => {
    expect(await refusal(SAMPLES.dc.split("  Startpoint")[0])).toMatchObject({ code: "timing.no-report" });
  });

  it.each([
    "Endpoint            Path Delay   Path Required   Slack\n------------------------\nr/D (DFF) 1.0 r 2.0 1.0\n",
    "   -----------------\n   Path No.   Begin Point   End Point   Slack\n   -----------------\n   1  a v  b ^  0.1\n",
    "Timing slack :     12ps\nStart-point  : a/CK\nEnd-point    : b/D\n",
  ])("is refused with the options to use if it is a summary", async (text) => {
    expect(await refusal(text)).toMatchObject({
      code: "timing.summary-only",
      hint: expect.stringMatching(/-path_type full/),
    });
  });

  it.each(NAMES)("is refused wherever the last path of %s is cut", async (name) => {
    const lines = SAMPLES[name].trimEnd().split("\n");
    const first = lines.findIndex((line) => /Startpoint|^Path 1|checks/.test(line));
    const last = lines.findIndex((line) => /slack \(|^\]/.test(line));
    for (let kept = first + 1; kept <= (last < 0 ? lines.length - 1 : last); kept++) {
      const text = `${SAMPLES[name]}${lines.slice(0, kept).join("\n")}\n`;
      const line = text.split("\n").length - 1;
      expect(await refusal(text)).toMatchObject({ code: "timing.truncated", file: "sample", line });
    }
  });

  it("is refused if it is cut in the slack's digits, or if a path in the middle is cut", async () => {
    expect(await refusal(SAMPLES["primetime-variation"].slice(0, -17))).toMatchObject({
      code: "timing.truncated",
    });
    expect(await refusal(SAMPLES.dc.slice(0, -2))).toMatchObject({ code: "timing.truncated" });
    expect(await refusal(SAMPLES.dc.split("data arrival")[0] + SAMPLES.dc)).toMatchObject({
      code: "timing.truncated",
    });
  });

  it("warns, with the line, of a path that does not add up", async () => {
    const { notes } = await read(SAMPLES.opensta + edited("opensta", [/.*g2\/Y.*\n/, ""]));
    const line = SAMPLES.opensta.split("\n").length;
    expect(notes.warnings).toMatchObject([{ code: "timing.sum-mismatch", file: "sample", line }]);
  });

  it("counts the paths and tables that it leaves out", async () => {
    const short = `${SAMPLES.opensta.split("Fanout")[0]}\n`;
    const { report, notes } = await read(`${short}Endpoint      Slack\n${SAMPLES.opensta}`);
    expect(report.paths).toHaveLength(1);
    expect(notes.skipped).toEqual({ "paths printed without their points or slack": 1, "summary tables": 1 });
  });
});

describe("recognition", () => {
  it.each(["OpenSTA 2.6.0 0123abc", "pt_shell> source run.tcl", "Warning: No clock. (UITE-216)"])(
    "finds a path far into a log that begins %j",
    async (banner) => {
      const { report } = await read(
        `${banner}\n${`${"reading ".repeat(40)}\n`.repeat(1000)}${SAMPLES.opensta}`,
      );
      expect(report.paths).toHaveLength(1);
    },
  );

  it.each([
    "Startpoint,Endpoint,Slack\na,b,1\n",
    "#  Generated by:      Cadence Innovus 21.1\n#  Command:           saveNetlist a.v\nmodule a;\n",
    '{"checks": [{"name": "lint"}]}',
    "Path 1:\nturn left\n",
  ])("leaves %j to others", (text) => {
    expect(timingReport.recognises({ text })).toBe(false);
  });
});

describe("any stream", () => {
  const sample = fc.constantFrom(...Object.values(SAMPLES));

  it("reads the same wherever it is split, and with CRLF", async () => {
    const property = fc.asyncProperty(sample, fc.array(fc.nat()), fc.boolean(), async (text, cuts, crlf) => {
      const result = await readAsReport(crlf ? text.replaceAll("\n", "\r\n") : text, cuts);
      expect(result).toEqual(await readAsReport(text));
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it.each([
    ["colour codes", (text) => text.replace(/Startpoint|Beginpoint|slack|Delay/g, "\u001b[31m$&\u001b[0m")],
    ["trailing spaces and NULs", (text) => text.replaceAll("\n", " \0\n")],
    ["non-breaking spaces", (text) => text.replaceAll(" ", "\u00a0")],
  ])("reads the same with %s", async (_, change) => {
    for (const text of Object.values(SAMPLES)) expect(await read(change(text))).toEqual(await read(text));
  });

  it("gives finite numbers or a diagnostic when it is damaged", async () => {
    const noise = fc.oneof(
      fc.constantFrom(
        "",
        "\n",
        " ",
        "|",
        "-",
        "(",
        ")",
        "/",
        "->",
        "9".repeat(400),
        "1e999",
        '"',
        "{",
        "]",
        "\\",
      ),
      fc.string(),
      fc.tuple(sample, fc.nat(3000)).map(([text, start]) => text.slice(start, start + 200)),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(120), noise), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(sample, edits, async (text, changes) => {
      const damaged = changes.reduce(
        (result, [at, length, insert]) =>
          result.slice(0, at % text.length) + insert + result.slice((at % text.length) + length),
        text,
      );
      const { report } = await readAsReport(damaged).catch((error) => {
        if (error instanceof InputError) return { report: { paths: [] } };
        throw error;
      });
      const numbers = [];
      JSON.stringify(report, (_, value) => (typeof value === "number" ? numbers.push(value) : value));
      expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
      expect(report.paths.filter((path) => (path.predictedPs === undefined) === !path.exclusion)).toEqual([]);
    });
    await fc.assert(property, { seed: 2, numRuns: 1500 });
  });

  it.each([" ", "1", "a ", "(", "-", '"'])("gets through very long lines of %j", async (filler) => {
    const run = filler.repeat(20_000);
    for (const text of Object.values(SAMPLES)) {
      const padded = text.replace(/(Endpoint:|g1|Setup) ?/g, `$&${run}`);
      const outcome = await refusal(padded);
      expect(outcome?.code ?? "timing.read").toMatch(/^timing\./);
    }
  });
});
