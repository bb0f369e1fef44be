import { describe, expect, it } from "vitest";
import { spef } from "../../../src/formats/spef/spef.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { hasShared, sharedFile } from "../../support/shared.js";
import { memorySource, readFile, readSource } from "../../support/sources.js";

const SAMPLE = String.raw`*SPEF "IEEE 1481-1999"
*DESIGN "toy" // a comment
*DESIGN_FLOW "PIN_CAP NONE" "*D_NET in a string"
*DIVIDER .
*DELIMITER |
*BUS_DELIMITER < >
*T_UNIT 1 NS
*C_UNIT 10 FF
*R_UNIT 1 KOHM
/* *D_NET x 1
   *END */
*NAME_MAP
*1 core.n<2>
*2 core.u\.1
*3 core
*PORTS
out O *C 0 0

*D_NET *1 0.9:1:1.1
*CONN
*P out O
*I *2|Y O *C 1 2 *L 0 *D INV
*I *3.u\|2|A I
*N *1|1 *C 3 4
*CAP
1 *1|1 0.3:0.4:0.5
2 out 0.1 *SC 1:0.5
3 *1|1 u3|A 0.2
4 other|7 core.u\.1|Y
  0.3
5 *1|1 out 0.05
6 *1|1 u3|A 0
*RES
1 *2|Y *1|1 0.02 2 *1|1 out 0.03
3 *1|1 *3.u\|2|A 0.04
*END

*R_NET other 2
*DRIVER u4|Y
*CELL INV
*C2_R1_C1 0.5 0.1 1.5
*LOADS
*RC u3|A 0.004
*END
`;
const read = (text) => readSource(memorySource(text));

describe("SPEF", () => {
  it("gives a net's totals and its network, in fF and ohms and under plain names", async () => {
    const { parasitics, notes } = await read(SAMPLE);
    expect(parasitics.design).toBe("toy");
    expect(parasitics.nets[0]).toEqual({
      net: "core/n[2]",
      pins: [
        { instance: "core/u.1", pin: "Y" },
        { instance: "core/u|2", pin: "A" },
      ],
      totalFf: 10,
      couplingFf: 5,
      network: {
        ports: ["out"],
        drivers: [0],
        groundFf: [0, 0, 1, 4],
        resistors: [
          [0, 3, 20],
          [3, 2, 30],
          [3, 1, 40],
        ],
        couplings: [
          [3, 2, "other"],
          [0, 3, "other"],
        ],
      },
    });
    expect(notes).toEqual({ guesses: [expect.stringContaining("typical")], skipped: {}, warnings: [] });
  });

  it("gives a reduced net's pi model", async () => {
    expect((await read(SAMPLE)).parasitics.nets[1]).toEqual({
      net: "other",
      pins: [
        { instance: "u4", pin: "Y" },
        { instance: "u3", pin: "A" },
      ],
      totalFf: 20,
      couplingFf: 0,
      piModel: { nearFf: 5, ohm: 100, farFf: 15, elmorePs: [0, 4] },
    });
  });

  it("marks capacitances that hold those of the pins", async () => {
    const { parasitics } = await read(SAMPLE.replace("PIN_CAP NONE", "PIN_CAP INPUT_OUTPUT"));
    expect(parasitics.nets[0].includesPins).toBe(true);
  });

  it("warns of a cut between two nets, where coupling shows it", async () => {
    const { parasitics, notes } = await read(SAMPLE.slice(0, SAMPLE.indexOf("*R_NET")));
    expect(parasitics.nets[0].network.couplings[0]).toEqual([3, 2, null]);
    expect(notes.warnings).toMatchObject([{ code: "spef.unknown-aggressors" }]);
  });

  it.each([
    [/\*9 is not in the name map/, 22, SAMPLE.replace("*I *2", "*I *9")],
    [/before \*C_UNIT/, 19, SAMPLE.replace("*C_UNIT 10 FF", "")],
    [/found "0,04"/, 35, SAMPLE.replace("0.04", "0,04")],
    [/has its \*END/, 38, SAMPLE.replace("*END\n\n", "\n\n")],
  ])("refuses with %s at line %i", async (message, line, text) => {
    expect(await refusal(read(text))).toMatchObject({
      message: expect.stringMatching(message),
      file: "sample",
      line,
    });
  });

  it("refuses the file wherever it is cut off but between nets", async () => {
    const lines = SAMPLE.trimEnd().split("\n");
    for (let line = 1; line < lines.length; line++) {
      if (line === 36 || line === 37) continue;
      const source = memorySource(lines.slice(0, line).join("\n") + "\n");
      expect(await refusal(spef.read(source, {}))).toMatchObject({ code: "spef.truncated", line });
    }
  });

  itReadsAnySplit(readSource, SAMPLE);
  itSurvivesDamage((source) => spef.read(source, {}), SAMPLE);
});

describe.skipIf(!hasShared)("real SPEF", () => {
  const sum = (values) => values.reduce((total, value) => total + value, 0);

  it("has networks that add up to the stated totals, and coupling that is the same from both sides", async () => {
    const { parasitics, notes } = await readFile(sharedFile("designs/clocking/parasitics.spef.gz"));
    expect([parasitics.nets.length, notes.warnings]).toEqual([339, []]);
    const between = new Map();
    for (const { net, totalFf, couplingFf, network } of parasitics.nets) {
      expect(sum(network.groundFf) + couplingFf).toBeCloseTo(totalFf, 2);
      for (const [, capacitanceFf, aggressor] of network.couplings) {
        const pair = [net, aggressor].sort().join(" ");
        between.set(pair, (between.get(pair) ?? 0) + (net < aggressor ? capacitanceFf : -capacitanceFf));
      }
    }
    expect(sum([...between.values()].map(Math.abs))).toBeLessThan(1e-6);
  });

  it("names the same nets and pins as the block's DEF", async () => {
    const { parasitics } = await readFile(sharedFile("designs/clocking/parasitics.spef.gz"));
    const { layout } = await readFile(sharedFile("designs/clocking/layout.def.gz"));
    const pinsOf = (nets) =>
      nets.flatMap(({ net, pins }) => pins.map(({ instance, pin }) => `${net} ${instance} ${pin}`)).sort();
    expect(pinsOf(parasitics.nets)).toEqual(pinsOf(layout.routes));
  });
});
