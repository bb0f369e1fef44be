import { describe, expect, it } from "vitest";
import { matchPaths } from "../../../src/analyses/monitors/match-paths.ts";
import { readPathList } from "../../../src/formats/path-definitions/read.ts";
import { readRiskWeights } from "../../../src/formats/path-definitions/risk-weights.ts";
import { writePathDefinitions } from "../../../src/formats/path-definitions/write.ts";
import { reportedPaths } from "../../support/monitors.js";
import { hasShared } from "../../support/shared.js";

const other = { rise: "fall", fall: "rise" };

function pathOf(number, edge, { gate = "top/inv", inputPin = "A" } = {}) {
  return {
    number,
    name: `P${`${number}`.padStart(12, "0")}`,
    startpoint: "top/src",
    endpoint: "top/dst\\[2\\]",
    endPin: "D",
    endEdge: other[edge],
    stages: [
      { instance: "top/src", inputPin: "CK", outputPin: "Q", edge },
      { instance: gate, inputPin, outputPin: "Y", inputEdge: edge, edge: other[edge] },
    ],
  };
}

const paths = [pathOf(1, "rise"), pathOf(2, "fall"), pathOf(3, "rise", { inputPin: "B" })];
const matched = (text) => matchPaths("list", readPathList(text), paths, []);
const numbersIn = (text) => matched(text).names.map((name) => Number(name.slice(1)));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("writing path definitions", () => {
  it("gives TestMAX each gate's input with its edge, and Tessent every pin", () => {
    expect(writePathDefinitions([paths[0], paths[0]], "testmax").text).toBe(
      '$path {\n  $name P000000000001 ;\n  $transition {\n    "top/inv/A" ^ ;\n    "top/dst[2]/D" v ;\n  }\n}\n',
    );
    expect(writePathDefinitions([paths[0]], "tessent").text).toBe(
      'PATH "P000000000001" =\n  PIN top/src/Q ;\n  PIN top/inv/A ;\n  PIN top/inv/Y ;\n  PIN top/dst[2]/D ;\nEND ;\n',
    );
  });

  it("starts and ends at ports, and takes ends that are printed as pins", () => {
    const pinsIn = (path) =>
      readPathList(writePathDefinitions([path], "tessent").text)[0].pins.map(({ name }) => name);
    const ports = {
      ...paths[0],
      startpoint: "in",
      endpoint: "out",
      endPin: undefined,
      stages: paths[0].stages.slice(1),
    };
    expect(pinsIn(ports)).toEqual(["in", "top/inv/A", "top/inv/Y", "out"]);
    expect(pinsIn({ ...paths[0], startpoint: "top/src/CK", endpoint: "top/dst[2]/D" })).toEqual(
      pinsIn(paths[0]),
    );
  });

  it.each(["testmax", "tessent"])(
    "keeps odd names as names for %s, and leaves out what it cannot quote",
    (tool) => {
      const odd = "a;END;//{$path}=";
      const written = writePathDefinitions(
        [pathOf(1, "rise", { gate: odd }), pathOf(2, "rise", { gate: 'a"b' })],
        tool,
      );
      const [only, ...rest] = readPathList(written.text);
      expect(rest).toEqual([]);
      expect(only.pins.map(({ name }) => name)).toContain(`${odd}/A`);
      expect(codesOf(written)).toContain("export.undefinable");
    },
  );

  it("says when the report lacks input pins, and refuses to guess edges", () => {
    const bare = pathOf(1, "rise", { inputPin: "" });
    expect(codesOf(writePathDefinitions([bare], "testmax"))).toEqual(["export.no-input-pins"]);
    expect(() => writePathDefinitions([pathOf(1, undefined)], "testmax")).toThrow(
      "does not give their edges",
    );
  });
});

describe("reading a list of paths", () => {
  it("takes names, numbers and tables, and keeps what does not join", () => {
    expect(matched("# testable\n3, P000000000001\r\n99 nonsense")).toMatchObject({
      entries: 4,
      unmatched: ["99", "nonsense"],
    });
    expect(numbersIn("3, P000000000001")).toEqual([3, 1]);
    expect(numbersIn("slack,path,name\n1,3,P000000000002\n")).toEqual([2]);
    expect(numbersIn("path\n1\n3\n")).toEqual([1, 3]);
  });

  it("joins another tool's definitions by pins and edges, never by the number in their names", () => {
    const testmax = (pin, edge) =>
      `// from ATPG\n$path { $name "path_1"; $slack -0.1 ;\n$transition { "top/inv/${pin}" ${edge} ; // INV\n "top/dst_2_/D" ; } $condition { "top/x/A" 1 ; } }`;
    expect([testmax("A", "v"), testmax("B", "^"), testmax("B", "v")].map(numbersIn)).toEqual([[2], [3], []]);
    const tessent =
      'path "1" = pin /top/src/CK + ; pin /top/src/Q + ; pin /top/inv/A + ; pin /top/inv/Y - ; pin /top/dst[2]/D + ; end ;';
    expect(numbersIn(tessent)).toEqual([1, 2]);
  });

  it.each(["testmax", "tessent"])("refuses a %s file that is cut short, with its line", (tool) => {
    const { text } = writePathDefinitions(paths, tool);
    expect(() => readPathList(text.slice(0, -16), "cut.txt")).toThrow(
      /cut.txt:\d+: The file ends inside a path/,
    );
  });

  it.skipIf(!hasShared)("finds real paths again by their pins alone", async () => {
    const real = await reportedPaths("clocking");
    const { text } = writePathDefinitions(real, "testmax");
    const { names, unmatched } = matchPaths(
      "list",
      readPathList(text.replace(/P[\da-f]{12}/g, "path_1")),
      real,
      [],
    );
    expect(unmatched).toEqual([]);
    expect(new Set(names)).toEqual(new Set(real.map(({ name }) => name)));
  });
});

describe("reading risk weights", () => {
  it.each([
    '{"INV": 2, "pair:A>B": 0.5}',
    'cell,weight\r\nINV,2\r\n"pair:A>B",0.5\r\n',
    "sep=;\ncell;weight\nINV;2\n;\npair:A>B;0,5\n",
    "# risks\nINV\t2\npair:A>B = .5",
  ])("takes %j", (text) => {
    expect(readRiskWeights(text, "w")).toEqual([
      ["INV", 2],
      ["pair:A>B", 0.5],
    ]);
  });

  it.each([
    ["INV,2\nBUF,high", "w:2: The weight"],
    ["INV,-1", "w:1: The weight"],
    ["INV,2\nINV,3", "two different weights"],
    ["INV", "two columns"],
    ['{"INV": "2"}', "not a number"],
    ['{"INV": 2', "as JSON"],
    ["cell,weight", "no weights"],
  ])("refuses %j", (text, message) => {
    expect(() => readRiskWeights(text, "w")).toThrow(message);
  });
});
