import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { importFiles } from "../../../src/app/import.ts";
import { loadProject } from "../../../src/app/project.ts";
import { readPatterns } from "../../../src/formats/patterns/patterns.ts";
import { writePatterns } from "../../../src/formats/patterns/write.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { writeFiles } from "../../support/samples.js";
import { memorySource } from "../../support/sources.js";

const SAMPLE = `# from the bench
slackscope-patterns 1
inputs a "b 2"
inputs core/r[1]
hold __proto__ 0
pattern p1 0x0 1X1 # a comment
end
`;
const SET = {
  inputs: ["a", "b 2", "core/r[1]"],
  hold: Object.fromEntries([["__proto__", 0]]),
  patterns: [{ name: "p1", first: "0X0", second: "1X1" }],
};

describe("pattern files", () => {
  it("are found by content, and kept in the project", async () => {
    const files = writeFiles({ "anything.txt": SAMPLE });
    const { project } = files;
    const { imported } = await importFiles.run({ project, files: [{ path: files["anything.txt"] }] });
    expect(imported[0].holds).toBe("1 two-vector pattern on 3 inputs");
    expect(loadProject(project).sources[0].patterns).toEqual(SET);
  });

  it("read back as written, whatever the names", async () => {
    const names = fc.uniqueArray(fc.string(), { minLength: 1, maxLength: 12 });
    const roundTrip = async (inputs, labels) => {
      const [first, second] = ["0", "X"].map((value) => value.repeat(inputs.length));
      const set = {
        inputs,
        hold: { [inputs[0]]: 1 },
        patterns: labels.map((name) => ({ name, first, second })),
      };
      expect(await readPatterns(memorySource(writePatterns(set)))).toEqual(set);
    };
    await fc.assert(fc.asyncProperty(names, names, roundTrip), { seed: 1, numRuns: 50 });
  });

  it.each([
    ["0x0", "0x", "patterns.width", 6],
    ["1X1", "1Z1", "patterns.value", 6],
    ["core/r[1]", "a", "patterns.duplicate-pin", 4],
    ["end", "pattern p1 000 111", "patterns.duplicate", 7],
    ["end\n", "", "patterns.truncated", 6],
    ["patterns 1", "patterns 2", "patterns.version", 2],
    ["hold", "keep", "patterns.syntax", 5],
  ])("refuse %j changed to %j", async (from, to, code, line) => {
    expect(await refusal(readPatterns(memorySource(SAMPLE.replace(from, to))))).toMatchObject({ code, line });
  });

  itReadsAnySplit(readPatterns, SAMPLE);
  itSurvivesDamage(readPatterns, SAMPLE);
});
