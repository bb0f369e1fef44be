import { describe, expect, it } from "vitest";
import { edited, firstPath, read, SAMPLES, warningCodes } from "./samples.js";

const TREE = { instance: "tree", cell: "BUF", inputPin: "A", outputPin: "Y", cellPs: 285, wirePs: 5 };

describe("a clock path", () => {
  it.each(["primetime", "cadence-pipes"])(
    "has its gates in ps, without the register, from %s",
    async (name) => {
      expect(await firstPath(SAMPLES[name])).toMatchObject({
        launch: { slewPs: 20, stages: [{ ...TREE, edge: "rise", slewPs: 20 }] },
        endCell: "DFF",
        endSlewPs: 15,
      });
    },
  );

  it("is absent where the report gives only the latency", async () => {
    const { launch, capture } = await firstPath(SAMPLES.opensta);
    expect([launch.stages, launch.slewPs, capture.stages]).toEqual([undefined, 20, undefined]);
  });

  it("shares its gates with other paths", async () => {
    const [first, second] = (await read(SAMPLES.primetime.repeat(2))).report.paths;
    expect(second.launch.stages[0]).toBe(first.launch.stages[0]);
    expect(second.launch.stages[0].cellPs).toBe(285);
  });

  it("does not cross the cell on whose output the clock is defined", async () => {
    const { launch } = await firstPath(edited("primetime", ["clk (in)     ", "pll/OUT (PLL)"]));
    expect(launch.stages).toMatchObject([TREE]);
  });

  it("is left out, with a warning, if it does not come to the latency", async () => {
    const { report, notes } = await read(edited("primetime", ["0.285 &", "0.185 &"]));
    expect(report.paths[0]).toMatchObject({
      launch: { latencyPs: 300, stages: undefined },
      predictedPs: 311,
    });
    expect(warningCodes(notes)).toEqual(["timing.clock-sum-mismatch"]);
  });

  it("comes from the pins of OpenSTA's JSON, unless the clock is ideal", async () => {
    const tree = `{"cell": "BUF", "pin": "tree/A", "arrival": 1.000e-11},
      {"cell": "BUF", "pin": "tree/Y", "arrival": 2.650e-10, "capacitance": 9.000e-15},`;
    const expand = ['{"instance": "catch_reg"', `${tree} $&`];
    const { capture } = await firstPath(edited("opensta-json", expand));
    expect(capture.stages).toMatchObject([{ ...TREE, cellPs: 255, load: 9 }]);
    const ideal = edited("opensta-json", expand, ["2.190e-09", "1.920e-09"], ["1.689e-09", "1.419e-09"]);
    expect((await firstPath(ideal)).capture.stages).toBeUndefined();
  });
});

describe("a clock path in Cadence's # layout", () => {
  const row = (pin, arc, cell, slew, delay, time) =>
    `  ${pin} - ${arc} R ${cell} 1 - ${slew} ${delay} ${time} (-,-)\n`;
  const [heading] = /#---[^]*?Location\n#-+\n/.exec(SAMPLES.genus);
  const source = (time) => row("clk", "clk", "(arrival)", 10, 0, time);

  it("ends where the header says, when one row stands for the whole register", async () => {
    const tree = source(100) + row("tree/Y", "A->Y", "BUF", 20, 195, 295);
    const text = edited("genus", [/.*launch_reg.*\(arrival\).*\n/, tree], ["120     420", "125     420"]);
    expect((await firstPath(text)).launch.stages).toMatchObject([{ ...TREE, cellPs: 195 }]);
  });

  it("is the other end's table for the capture clock", async () => {
    const rows =
      source(2100) +
      row("tree/Y", "A->Y", "BUF", 20, 165, 2265) +
      row("catch_reg/CK", "CK", "DFF", 22, 5, 2270);
    const { capture } = await firstPath(`${SAMPLES.genus}     Other End Path:\n\n${heading}${rows}#------\n`);
    expect(capture).toMatchObject({ slewPs: 22, stages: [{ ...TREE, cellPs: 165 }] });
  });

  it("is absent for an ideal clock, whose gates take no time", async () => {
    const tree = source(100) + row("tree/Y", "A->Y", "BUF", 0, 0, 100);
    const { report, notes } = await read(edited("genus", [/.*launch_reg.*\(arrival\).*\n/, `${tree}$&`]));
    expect([report.paths[0].launch.stages, notes.warnings]).toEqual([undefined, []]);
  });
});
