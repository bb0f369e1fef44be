import { describe, expect, it } from "vitest";
import { edited, firstPath, read, SAMPLES, warningCodes } from "./samples.js";

describe("every dialect", () => {
  it.each([
    ["primetime", "primetime"],
    ["primetime-variation", "primetime"],
    ["primetime-names-last", "primetime"],
    ["dc", "dc"],
    ["opensta", "opensta"],
    ["opensta-json", "opensta-json"],
    ["cadence-pipes", "cadence-legacy"],
    ["cadence-frameless", "cadence-legacy"],
    ["genus", "cadence-stylus"],
  ])("reads the same path from %s", async (name, dialect) => {
    const { report, notes } = await read(SAMPLES[name]);
    const edges = dialect === "opensta-json" ? [] : ["rise", "fall", "rise"];
    expect(report.dialect).toBe(dialect);
    expect(report.paths).toMatchObject([
      {
        type: "max",
        group: "clk",
        endPin: "D",
        launch: { clock: "clk", edge: "rise", edgePs: 0, latencyPs: 300 },
        capture: { clock: "clk", edge: "rise", edgePs: 2000, latencyPs: 270 },
        inputDelayPs: 0,
        arrivalPs: 501,
        slackPs: 1689,
        violated: false,
        predictedPs: 311,
        exclusion: undefined,
      },
    ]);
    expect(report.paths[0].stages).toMatchObject([
      {
        instance: "core/launch_reg[3]",
        cell: "DFF",
        inputPin: "CK",
        outputPin: "Q",
        cellPs: 120,
        wirePs: 2,
        slewPs: 31,
      },
      {
        instance: "core/g1",
        cell: "NAND2",
        inputPin: "A",
        outputPin: "Y",
        cellPs: 45,
        wirePs: 3,
        slewPs: 25,
      },
      { instance: "g2", cell: "INV", inputPin: "A", outputPin: "Y", cellPs: 30, wirePs: 1, slewPs: 15 },
    ]);
    expect(report.paths[0].stages.flatMap(({ edge }) => edge ?? [])).toEqual(edges);
    expect(warningCodes(notes)).toEqual(edges.length > 0 ? [] : ["timing.no-edges"]);
  });

  it.each([
    [
      "primetime",
      { fanout: 3, load: 0.006, derate: 1.05, crosstalkPs: 2, xUm: 14.5, yUm: 22, inputSlewPs: 32 },
    ],
    ["primetime-names-last", { fanout: 3, load: 0.006, net: "f" }],
    ["dc", { fanout: 3, load: 0.006, net: "n2" }],
    ["opensta", { fanout: 3, load: 0.006, net: "v" }],
    ["opensta-json", { load: 6, fanout: undefined }],
    ["cadence-pipes", { fanout: 3, load: 0.006, xUm: 15, yUm: 22 }],
    ["cadence-frameless", { inputEdge: "rise", inputSlewPs: undefined, load: undefined }],
    ["genus", { fanout: 3, load: 6, xUm: 15, yUm: 22 }],
  ])("takes the optional columns of %s", async (name, columns) => {
    expect((await firstPath(SAMPLES[name])).stages[1]).toMatchObject(columns);
  });

  it.each(["primetime", "opensta", "cadence-pipes"])("takes the corner and margins of %s", async (name) => {
    expect(await firstPath(SAMPLES[name])).toMatchObject({ corner: "slow", setupPs: 40, uncertaintyPs: 50 });
  });
});

describe("Synopsys and OpenSTA tables", () => {
  it("tells IC Compiler by its banner", async () => {
    const { report } = await read(edited("dc", ["-delay max", "-report_by design"]));
    expect(report.dialect).toBe("icc");
  });

  it("puts the wire into the next cell when there are no input pins", async () => {
    const text = edited("opensta", [/.*g2\/A.*\n/, ""], ["0.030    0.500", "0.033    0.500"]);
    expect((await firstPath(text)).stages.slice(1)).toMatchObject([
      { cellPs: 45, wirePs: undefined },
      { cellPs: 33, wirePs: 1, inputPin: undefined },
    ]);
  });

  it("passes over a module that a net only runs through", async () => {
    const pin = (name) => `  ${name} (shell)`.padEnd(48) + "0.000      0.467 f\n";
    const rows = `${pin("hop/a")}  hop/a (net)\n${pin("hop/y")}`;
    expect(await firstPath(edited("dc", ["  g2/A", `${rows}$&`]))).toEqual(await firstPath(SAMPLES.dc));
  });

  it("keeps the verdict on a slack that rounds to zero", async () => {
    const text = edited("dc", [/slack \(MET\).*/, "slack (VIOLATED: increase significant digits)    -0.000"]);
    expect(await firstPath(text)).toMatchObject({ slackPs: 0, violated: true, predictedPs: 2000 });
  });

  it("turns an inverted clock into its source's other edge", async () => {
    const { launch } = await firstPath(edited("opensta", ["clock clk (rise", "clock clk' (rise"]));
    expect(launch).toMatchObject({ clock: "clk", edge: "fall" });
  });

  it("passes over statistical rows and messages inside the table", async () => {
    const rows = "\n                            0.268            mean\nWarning: 3 nets are not annotated";
    const text = edited("opensta", [/2\.270 .*/, `$&${rows}`]);
    expect(await firstPath(text)).toEqual(await firstPath(SAMPLES.opensta));
  });

  it.each([
    ["hold", ["Type: max", "Type: min"]],
    ["no-clock", [/clock clk \(rise edge\)( +2)/, "max_delay            $1"]],
    ["borrowing", ["library setup time         ", "time borrowed from endpoint"]],
    ["unconstrained", [/(data arrival time.*\n)[^]*/, "$1  ----------\n  (Path is unconstrained)\n"]],
  ])("gives no prediction for a path that is %s", async (exclusion, edit) => {
    expect(await firstPath(edited("dc", edit))).toMatchObject({
      exclusion,
      predictedPs: undefined,
      arrivalPs: 501,
    });
  });

  it("keeps the prediction of a short path, but none of its stages", async () => {
    const { report, notes } = await read(edited("dc", [/ {2}core\/n1[^]*g2\/Y.*/, "  ..."]));
    expect(report.paths).toMatchObject([{ predictedPs: 311, stages: [] }]);
    expect(warningCodes(notes)).toEqual(["timing.no-stages"]);
  });
});

describe("Cadence's legacy layout", () => {
  const toTrailingEdge = (...more) =>
    edited(
      "cadence-frameless",
      ["with  leading", "with trailing"],
      ["Arrival Time          0.270", "Arrival Time          1.070"],
      [/(Phase Shift +)2/, "$10"],
      ["1.689", "0.489"],
      ...more,
    );

  it("takes a trailing edge from a later path that it launches", async () => {
    const later = edited(
      "cadence-frameless",
      ["by  leading", "by trailing"],
      [/Rise Edge( +)0.000/, "Fall Edge$10.800"],
    );
    const { report, notes } = await read(toTrailingEdge() + later);
    expect(report.paths[0]).toMatchObject({
      capture: { edge: "fall", edgePs: 800, latencyPs: 270 },
      predictedPs: 311,
    });
    expect(notes.guesses.join()).not.toMatch(/edge/);
  });

  it("says so when it takes a trailing edge to be at half the period", async () => {
    const { report, notes } = await read(toTrailingEdge() + SAMPLES["cadence-frameless"]);
    expect(report.paths[0].capture.edgePs).toBe(1000);
    expect(notes.guesses.join()).toMatch(/trailing edge of clk.*half a period/);
  });

  it("takes a trailing edge from an ideal clock's arrival", async () => {
    expect((await firstPath(toTrailingEdge(["(Prop) ", "(Ideal)"]))).capture.edgePs).toBe(770);
  });

  it("gives no prediction when nothing tells the capture edge", async () => {
    const { report, notes } = await read(toTrailingEdge());
    expect(report.paths[0]).toMatchObject({ exclusion: "no-clock", predictedPs: undefined });
    expect(notes.warnings).toMatchObject([{ code: "timing.capture-edge-unknown", line: 1 }]);
  });

  it("widens the window of a multicycle path", async () => {
    const text = edited(
      "cadence-frameless",
      ["+ CPPR", "+ Cycle Adjustment  2.000\n+ CPPR"],
      ["1.689", "3.689"],
    );
    expect(await firstPath(text)).toMatchObject({ capture: { edgePs: 4000 }, predictedPs: 311 });
  });

  it("reads a port from the Arc column", async () => {
    const text = edited(
      "cadence-frameless",
      ["core/launch_reg[3]/Q", "din[3]"],
      [/ {5}\+ Clock Network.*/, "     + Input Delay  0.420"],
      [/.*CK \^ .*\n.*/, "      -                   din[3] ^     -      0.020  -      0.420"],
    );
    const path = await firstPath(text);
    expect(path).toMatchObject({ startpoint: "din[3]", launch: { latencyPs: 0 }, inputDelayPs: 422 });
    expect(path.stages.map(({ instance }) => instance)).toEqual(["core/g1", "g2"]);
  });

  it.each([
    [
      "hold",
      [
        ["Setup Check", "Hold Check"],
        [/[-=] (Arrival|Slack)/g, "  $1"],
      ],
    ],
    ["no-clock", [["+ Phase Shift", "+ Path Delay "]]],
    ["borrowing", [["+ CPPR Adjustment", "+ Time Borrowed  "]]],
    [
      "unconstrained",
      [
        [/ MET.*\n/, ""],
        [/ checked.*/, " (unconstrained output)"],
        [/Other End[^]*Required.*\n- /, ""],
        [/= Slack.*\n/, ""],
      ],
    ],
  ])("gives no prediction for a path that is %s", async (exclusion, edits) => {
    const path = await firstPath(edited("cadence-frameless", ...edits));
    expect(path).toMatchObject({ exclusion, predictedPs: undefined, arrivalPs: 501 });
  });
});

describe("Cadence's # layout", () => {
  it("takes the slew on an Innovus arc to be the input's", async () => {
    const text = edited("genus", [/Data Path:- +201/, "Data Path:+ 201.0"]);
    expect((await firstPath(text)).stages[1]).toMatchObject({ inputSlewPs: 25, slewPs: undefined });
  });

  it("widens the window of a multicycle path", async () => {
    const text = edited("genus", ["  Setup:-", "Cycle Adjust:+ 2000\n  Setup:-"], [/(Slack:= +)1/, "$13"]);
    expect(await firstPath(text)).toMatchObject({ capture: { edgePs: 4000 }, predictedPs: 311 });
  });

  it.each([
    ["hold", [["Setup Check", "Hold Check"]]],
    [
      "no-clock",
      [
        ["Setup Check", "Path Delay Check"],
        [/Clock Edge.*/, "Path Delay:+    2000            -"],
      ],
    ],
    [
      "unconstrained",
      [
        [/MET.*/, "UNCONSTRAINED"],
        [/.*(Clock|Time|Slack):.*\n/g, ""],
      ],
    ],
  ])("gives no prediction for a path that is %s", async (exclusion, edits) => {
    const path = await firstPath(edited("genus", ...edits));
    expect(path).toMatchObject({ exclusion, predictedPs: undefined, arrivalPs: 501 });
  });
});

describe("OpenSTA's JSON", () => {
  it("ignores the clock tree's delays when the required time does", async () => {
    const { report, notes } = await read(
      edited("opensta-json", ["2.190e-09", "1.920e-09"], ["1.689e-09", "1.419e-09"]),
    );
    expect(report.paths[0]).toMatchObject({ capture: { edgePs: 2000, latencyPs: 0 }, predictedPs: 581 });
    expect(report.paths[0].stages[0].cellPs).toBe(420);
    expect(notes.guesses.join()).toMatch(/ideal clocks/);
  });

  it("moves the pins to the cycle that launches", async () => {
    const text = edited("opensta-json", ['time": 5.010e-10', 'time": 2.501e-09'], ["2.190e-09", "4.190e-09"]);
    expect(await firstPath(text)).toMatchObject({
      launch: { edgePs: 2000 },
      inputDelayPs: 0,
      predictedPs: 311,
    });
  });

  it("reads several documents in a log, however they are laid out", async () => {
    const json = SAMPLES["opensta-json"];
    const text = `${json}a [message] {\n${json.replaceAll("\n", "")}\n{"checks": [\n]\n}\n${json.replace("{", "{\n")}`;
    const { report } = await read(text);
    expect(report.paths).toEqual(Array(3).fill(await firstPath(json)));
  });
});
