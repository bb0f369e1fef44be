import { describe, expect, it } from "vitest";
import { ClockPeriods } from "../../../src/analyses/dataset/periods.ts";
import { stageChoices } from "../../../src/analyses/retime/choices.ts";
import { LearnedCauses } from "../../../src/analyses/retime/learned.ts";
import { retimeDesign } from "../../../src/analyses/retime/retime.ts";
import { Retimer } from "../../../src/analyses/retime/retimer.ts";
import { TimingGraph } from "../../../src/circuit/delay/graph.ts";
import { whatIfSchema } from "../../../src/model/retime.ts";
import { designOf } from "../../support/logic-designs.js";
import { delayPs, library, slewPs, timedDesign } from "../../support/timed-designs.js";

const DESIGN = designOf(
  "clk",
  `DFF f CK=clk Q=q
  INV g1 A=q Y=n1
  INV g2 A=n1 Y=n2
  DFF long CK=clk D=n2
  INV side A=q Y=n3
  DFF short CK=clk D=n3`,
);

/** The stages of a chain of `[instance, load, drive]`, timed by hand. */
function chain(links) {
  let inputSlewPs = 0;
  return links.map(([instance, loadFf, drive], i) => {
    const [cell, inputPin, outputPin] = i === 0 ? ["DFF", "CK", "Q"] : ["INV", "A", "Y"];
    const stage = { instance, cell, inputPin, outputPin, edge: i % 2 ? "fall" : "rise", loadFf, inputSlewPs };
    const cellPs = delayPs(inputSlewPs, loadFf, drive);
    inputSlewPs = slewPs(inputSlewPs, loadFf, drive);
    return { ...stage, cellPs, slewPs: inputSlewPs };
  });
}
const sumPs = (stages) => stages.reduce((sum, { cellPs }) => sum + cellPs, 0);

function pathOf(number, endpoint, stages) {
  const [launch, capture] = [0, 200].map((edgePs) => ({ clock: "clk", edge: "rise", edgePs }));
  const predictedPs = sumPs(stages) + 7;
  return {
    number,
    type: "max",
    startpoint: "f",
    endpoint,
    endPin: "D",
    launch,
    capture,
    stages,
    predictedPs,
    slackPs: 200 - predictedPs,
  };
}

const [LONG, SHORT] = [
  chain([
    ["f", 3],
    ["g1", 20],
    ["g2", 2],
  ]),
  chain([
    ["f", 3],
    ["side", 2],
  ]),
];
const PATHS = [pathOf(1, "long", LONG), pathOf(2, "short", SHORT)];
const SWAP = { swaps: [{ instance: "g1", cell: "INV_4" }] };
const SWAPPED = [
  chain([
    ["f", 6],
    ["g1", 20, 4],
    ["g2", 2],
  ]),
  chain([
    ["f", 6],
    ["side", 2],
  ]),
];

const withStages = (change) =>
  PATHS.map((path) => ({ ...path, stages: path.stages.map((stage) => ({ ...stage, ...change(stage) })) }));
const retimerOf = (paths, graph = new TimingGraph([{ library }], paths)) => new Retimer(graph, paths);

function retime(whatIf, { paths = PATHS, graph, measuredPs = [], causes } = {}) {
  const silicon = { measuredPs: new Map(measuredPs), periods: new ClockPeriods(paths), causes };
  return retimeDesign(retimerOf(paths, graph), whatIfSchema.parse(whatIf), silicon);
}
const retimed = ({ paths }) => paths.map(({ retimedDataPs }) => retimedDataPs);
const near = (...chains) => chains.map((stages) => expect.closeTo(sumPs(stages), 9));

describe("re-timing", () => {
  it("takes delays from the library, and warns where the report has others", () => {
    const result = retime({}, { paths: withStages(({ cellPs }) => ({ cellPs: 2 * cellPs })) });
    expect(retimed(result)).toEqual(near(LONG, SHORT));
    expect(result.paths[0].reportedDataPs).toBeCloseTo(2 * sumPs(LONG));
    expect(result.warnings.map(({ code }) => code)).toEqual(["retime.disagrees"]);
  });

  it("works out the slews and pins that a report leaves out", () => {
    const paths = withStages(() => ({ slewPs: undefined, inputSlewPs: undefined, inputPin: undefined }));
    expect(retimed(retime({}, { paths }))).toEqual(near(LONG, SHORT));
  });

  it("merges the slew of a slow side input into the path", async () => {
    const design = designOf(
      "clk",
      "DFF f CK=clk Q=q\nDFF s CK=clk Q=slow\nNAND2 g1 A=q B=slow Y=n1\nINV g2 A=n1 Y=n2\nDFF end CK=clk D=n2",
    );
    const unslewed = (links) =>
      chain(links).map((stage) => ({
        ...stage,
        ...(stage.instance === "g1" && { cell: "NAND2" }),
        slewPs: undefined,
        inputSlewPs: undefined,
      }));
    const paths = [
      pathOf(
        1,
        "end",
        unslewed([
          ["f", 1],
          ["g1", 1],
          ["g2", 1],
        ]),
      ),
      pathOf(2, "g1", unslewed([["s", 50]])),
    ];
    paths[1].endPin = "B";
    const [dataPs] = retimed(retime({}, { paths, graph: (await timedDesign(design, { paths })).graph }));
    expect(dataPs).toBeCloseTo(
      delayPs(0, 1) + delayPs(slewPs(0, 1), 1) + delayPs(slewPs(slewPs(0, 50), 1), 1),
    );
  });

  it.each([
    [{ cell: "RAM" }, "no imported Liberty"],
    [{ edge: undefined }, "rise and fall"],
    [{ loadFf: undefined }, "loads"],
    [{ inputPin: "Z" }, "no delay table"],
  ])("gives null and a reason for %o", (change, words) => {
    const result = retime({}, { paths: withStages(({ instance }) => instance === "g1" && change) });
    expect(retimed(result)).toEqual([null, ...near(SHORT)]);
    expect(Object.entries(result.notRetimed)).toEqual([[expect.stringContaining(words), 1]]);
  });
});

describe("what if", () => {
  it("a swap loads the driver and sharpens the slew, with or without a netlist", async () => {
    for (const graph of [undefined, (await timedDesign(DESIGN, { paths: PATHS })).graph]) {
      const result = retime(SWAP, { graph });
      expect(retimed(result)).toEqual(near(...SWAPPED));
      expect(result.changed.map(({ how }) => how)).toEqual(["through", "driver"]);
      expect(result.unseen.join().includes("Without a netlist")).toBe(!graph);
    }
  });

  it("a load is found by net, pin or instance", async () => {
    const { graph } = await timedDesign(DESIGN, { paths: PATHS });
    for (const net of ["n1", "g1/Y", "g2/A", "g1"]) {
      const result = retime({ loads: [{ net, addedFf: -5 }] }, { graph });
      expect(retimed(result)).toEqual(
        near(
          chain([
            ["f", 3],
            ["g1", 15],
            ["g2", 2],
          ]),
          SHORT,
        ),
      );
      expect(result.changed).toHaveLength(1);
    }
  });

  it("goes on top of the measurement, and another path can take over the top frequency", () => {
    const { clocks, changed } = retime(SWAP, { measuredPs: [[2, 150]] });
    const afterPs = 150 + sumPs(SWAPPED[1]) - sumPs(SHORT);
    expect(changed.map(({ path, basis }) => [path, basis])).toEqual([
      [2, "measured"],
      [1, "sign-off"],
    ]);
    expect(clocks[0].before).toEqual({
      path: 1,
      basis: "sign-off",
      mhz: expect.closeTo(1e6 / PATHS[0].predictedPs),
    });
    expect(clocks[0].after).toEqual({ path: 2, basis: "measured", mhz: expect.closeTo(1e6 / afterPs) });
  });

  it("does not count the causes twice, and takes a swapped gate out of its cause", () => {
    const causes = new LearnedCauses({
      causes: [{ id: "cell:INV:fall", significant: true, relative: 0.5 }],
      predictions: { path: [1, 2], siliconPs: [999, PATHS[1].predictedPs + 11] },
    });
    const options = { causes, measuredPs: [[1, 230]] };
    expect(retime({ applyCauses: true }, options).changed).toMatchObject([
      { path: 2, how: "causes", causesPs: expect.closeTo(11) },
    ]);
    expect(retime({ ...SWAP, applyCauses: true }, options).changed[0].causesPs).toBeCloseTo(
      -0.5 * LONG[1].cellPs,
    );
  });

  it("suggests only swaps that speed up the whole path", () => {
    const best = stageChoices(retimerOf(PATHS), PATHS[0], whatIfSchema.parse({})).map((stage) => stage.best);
    expect(best).toEqual([
      undefined,
      { cell: "INV_4", pathChangePs: expect.closeTo(sumPs(SWAPPED[0]) - sumPs(LONG)) },
      undefined,
    ]);
  });

  it("warns that the clock tree is not re-timed", async () => {
    const { graph } = await timedDesign(DESIGN, { paths: PATHS });
    expect(retime({ loads: [{ net: "clk", addedFf: 5 }] }, { graph }).warnings[0].code).toBe(
      "retime.clock-tree",
    );
  });

  it.each([
    ["unknown-instance", { swaps: [{ instance: "u9", cell: "INV_4" }] }],
    ["unknown-cell", { swaps: [{ instance: "g1", cell: "INV_9" }] }],
    ["other-pins", { swaps: [{ instance: "g1", cell: "NAND2" }] }],
    ["other-function", { swaps: [{ instance: "side", cell: "NOR2" }] }],
    ["swapped-twice", { swaps: [...SWAP.swaps, { instance: "g1", cell: "INV" }] }],
    ["unknown-net", { loads: [{ net: "n9", addedFf: 1 }] }],
    ["negative-load", { loads: [{ net: "g1", addedFf: -21 }] }],
  ])("refuses: %s", (code, whatIf) => {
    const paths = withStages(({ instance }) => instance === "side" && { cell: "NAND2" });
    expect(() => retime(whatIf, { paths })).toThrow(`[retime.${code}]`);
  });
});
