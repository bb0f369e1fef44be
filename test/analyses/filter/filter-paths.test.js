import { describe, expect, it } from "vitest";
import { PathFilter } from "../../../src/analyses/filter/filter-paths.ts";
import { Random } from "../../../src/learn/random.ts";
import { filterSettingsSchema } from "../../../src/model/filter.ts";
import {
  allPaths,
  bitsOf,
  circuitOf,
  delayOf,
  designOf,
  isSensitized,
  named,
  nextState,
  randomDelays,
  randomDesign,
  registersOf,
  settle,
  settlingTimes,
} from "../../support/logic-designs.js";

const SEEDS = Array.from({ length: 20 }, (_, i) => i + 1);

const filterOf = async (design, settings, paths = allPaths(design)) =>
  new PathFilter(await circuitOf(design), paths, filterSettingsSchema.parse(settings));
const run = async (...args) => (await filterOf(...args)).run();
const assignments = (names) =>
  Array.from({ length: 2 ** names.length }, (_, row) => named(names, bitsOf(row, names.length)));
const flopsOf = (design) => registersOf(design).map(({ name }) => name);
const isLaunched = ({ start }, before) => !before || !start.isRegister || before[start.net] !== start.value;

/** Every pair of the last two cycles' values that `frames` earlier cycles allow. */
function lastCycles(design, frames) {
  const cyclesFrom = (state) =>
    assignments(design.ports.slice(1)).map((inputs) => settle(design, { ...inputs, ...state }));
  let pairs = assignments(flopsOf(design))
    .flatMap(cyclesFrom)
    .map((now) => ({ now }));
  for (let frame = 0; frame < frames; frame++) {
    const distinct = new Map(pairs.map(({ now }) => [JSON.stringify(now), now]));
    pairs = [...distinct.values()].flatMap((before) =>
      cyclesFrom(nextState(design, before)).map((now) => ({ before, now })),
    );
  }
  return pairs;
}

/** Replays a witness, with random values for what it leaves open. */
function confirms(design, path, { cycles }, random) {
  const anything = (names) =>
    named(
      names,
      names.map(() => random.below(2)),
    );
  let before, now;
  for (const { values } of cycles) {
    const state = now ? nextState(design, now) : { ...anything(flopsOf(design)), ...values };
    [before, now] = [now, settle(design, { ...anything(design.ports), ...values, ...state })];
  }
  return isLaunched(path, before) && isSensitized(design, path, now);
}

describe("on random sequential circuits", () => {
  it("agrees with exhaustive simulation at every number of frames", async () => {
    const removedBy = [0, 0, 0, 0];
    for (const seed of SEEDS) {
      const design = randomDesign(new Random(seed));
      const paths = allPaths(design);
      const result = await run(design, { frames: 3 }, paths);
      for (let frames = 0; frames <= 3; frames++) {
        const pairs = lastCycles(design, frames);
        const expected = paths.filter(
          (path) =>
            !pairs.some(({ before, now }) => isLaunched(path, before) && isSensitized(design, path, now)),
        );
        const removed = result.removals.flatMap((removal) => (removal.frames <= frames ? removal.paths : []));
        expect(removed.sort((a, b) => a - b)).toEqual(expected.map(({ number }) => number));
        expect(result.byFrames[frames]).toEqual({
          frames,
          kept: paths.length - removed.length,
          removed: removed.length,
          undecided: 0,
        });
      }
      for (const removal of result.removals) removedBy[removal.frames] += removal.paths.length;
    }
    expect(Math.min(...removedBy)).toBeGreaterThan(0);
  });

  it("has a witness for every kept path, and never brings a path back with more frames", async () => {
    for (const seed of SEEDS.slice(0, 5)) {
      const random = new Random(seed);
      const design = randomDesign(random);
      const paths = allPaths(design);
      let earlier = paths.map(({ number }) => number);
      for (const frames of [0, 1, 2]) {
        const witnesses = await (
          await filterOf(design, { frames, seed }, paths)
        ).witnesses(paths.map(({ number }) => number));
        expect(
          witnesses.filter((witness) => !confirms(design, paths[witness.path - 1], witness, random)),
        ).toEqual([]);
        const kept = witnesses.map(({ path }) => path);
        expect(kept).toEqual((await run(design, { frames }, paths)).kept);
        expect(kept.filter((path) => !earlier.includes(path))).toEqual([]);
        earlier = kept;
      }
    }
  });

  it("keeps a path at least as slow as any transition that a timed simulation shows", async () => {
    for (const seed of SEEDS.slice(0, 8)) {
      const random = new Random(seed);
      const design = randomDesign(random);
      const paths = allPaths(design);
      const kept = (await run(design, { frames: 1 }, paths)).kept.map((number) => paths[number - 1]);
      const late = lastCycles(design, 1).flatMap(({ before, now }) => {
        const delays = randomDelays(design, random);
        const times = settlingTimes(design, before, now, delays);
        return registersOf(design).filter(
          ({ pins: { D } }) =>
            times[D] >= 0 && !kept.some((path) => path.endNet === D && delayOf(path, delays) >= times[D]),
        );
      });
      expect(late).toEqual([]);
    }
  });

  it("removes no more where pins or edges are not printed", async () => {
    for (const seed of SEEDS.slice(0, 5)) {
      const design = randomDesign(new Random(seed));
      const paths = allPaths(design);
      const without = (...keys) => {
        const blank = Object.fromEntries(keys.map((key) => [key, undefined]));
        return run(
          design,
          {},
          paths.map((path) => ({
            ...path,
            ...blank,
            stages: path.stages.map((stage) => ({ ...stage, ...blank })),
          })),
        );
      };
      const { removed } = await without();
      expect((await without("inputPin", "endPin")).removed).toEqual(removed);
      const edgeless = await without("inputEdge", "edge", "endEdge");
      const pinsOf = ({ startpoint, endpoint, stages }) =>
        JSON.stringify([startpoint, endpoint, stages], ["instance", "inputPin", "outputPin"]);
      const alive = new Set(paths.filter(({ number }) => !removed.includes(number)).map(pinsOf));
      expect(edgeless.kept).toEqual(
        paths.filter((path) => alive.has(pinsOf(path))).map(({ number }) => number),
      );
    }
  });
});

describe("with awkward clocks", () => {
  /** Each kind of register, and the edge from which a path that it launches is timed. */
  const KINDS = [
    [{}, "clk 1"],
    [{}, "clk 1"],
    [{ cell: "DFFN" }, "clk 0"],
    [{ CK: "gated" }, "clk 1"],
    [{ cell: "DFFN", CK: "gated" }, "clk 0"],
    [{ CK: "other" }, "other 1"],
    [{ CK: "half" }, "half 1"],
    [{ cell: "DFFR", RN: "rn" }, "clk 1"],
    [{ cell: "DFFS", RN: "rn" }, "clk 1"],
    [{ cell: "LATCH" }],
  ];

  /** Applies one change of a port, and lets flops, latches and the clock gate follow until all is still. */
  function step(design, before, port, onEdge) {
    for (let sources = { ...before, [port]: 1 - before[port] }; ;) {
      const now = settle(design, sources);
      now.enabled = now.clk ? now.enabled : now.n0;
      now.gated = now.clk & now.enabled;
      sources = { ...now };
      for (const net of ["clk", "other", "half"])
        if (now[net] !== before[net]) onEdge(`${net} ${now[net]}`, before);
      for (const { name, cell, pins } of registersOf(design)) {
        const isEdge = now[pins.CK] !== before[pins.CK] && now[pins.CK] === Number(cell !== "DFFN");
        if (cell === "LATCH") sources[name] = now[pins.CK] ? now[pins.D] : now[name];
        else if (now[pins.RN] === 0) sources[name] = Number(cell === "DFFS");
        else if (isEdge) sources[name] = before[pins.D];
      }
      if (flopsOf(design).every((name) => sources[name] === now[name])) return now;
      before = now;
    }
  }

  it("never removes a path that an event-by-event simulation exercises", async () => {
    let removedLater = 0;
    for (const seed of SEEDS) {
      const random = new Random(seed);
      const kinds = Array.from({ length: 5 }, (_, i) => KINDS[random.below(KINDS.length - Number(i !== 4))]);
      const design = randomDesign(random, {
        flops: 5,
        register: (i) => ({ ...kinds[i][0], ...(kinds[i][1] ? {} : { D: "in0" }) }),
      });
      design.ports.push("other", "rn");
      design.gates.push(
        ...designOf("", "ICG icg CK=clk E=n0 Y=gated\nDFF divider CK=clk D=halfn Q=half QN=halfn").gates,
      );
      const paths = allPaths(design);
      const { removed, byFrames, undecided } = await run(design, { frames: 2 }, paths);
      expect(undecided).toEqual([]);
      removedLater += removed.length - byFrames[0].removed;

      const edges = {};
      const names = [...design.ports, ...flopsOf(design), "enabled"];
      let now = {
        ...settle(design, {
          ...named(
            names,
            names.map(() => random.below(2)),
          ),
          clk: 0,
          rn: 1,
        }),
        gated: 0,
      };
      const exercised = new Set();
      for (let time = 0; time < 400; time++) {
        const port =
          now.rn === 0 ? "rn" : ["clk", "clk", ...design.ports][random.below(design.ports.length + 2)];
        now = step(design, now, port, (edge, before) => (edges[edge] ??= []).push(before));
        if (["clk 0", "clk 1", "other 1", "half 1"].some((edge) => !(edges[edge]?.length > 2))) continue;
        for (const path of removed.map((number) => paths[number - 1])) {
          const edge = path.start.name === "divider" ? "clk 1" : kinds[path.start.name.slice(1)]?.[1];
          if (isLaunched(path, edges[edge]?.at(-1)) && isSensitized(design, path, now))
            exercised.add(path.number);
        }
      }
      expect([seed, ...exercised]).toEqual([seed]);
    }
    expect(removedLater).toBeGreaterThan(50);
  });

  // Both flops take the same data, so within one domain f0 cannot rise while f1 ends at 0.
  const twins = (second) =>
    designOf(
      "clk other d e rn",
      `
    ICG icg CK=clk E=e Y=gated
    DFF f0 CK=clk D=d Q=a
    ${second} D=d Q=b
    INV i A=b Y=bn
    NAND2 g A=a B=bn Y=n
    DFF end CK=clk D=n Q=out`,
    );

  it.each([
    ["DFF f1 CK=clk", {}, "removed"],
    ["DFF f1 CK=other", {}, "kept"],
    ["DFFN f1 CK=clk", {}, "kept"],
    ["LATCH f1 CK=clk", {}, "kept"],
    ["RAM f1 CK=clk", {}, "kept"],
    ["DFF f1 CK=gated", {}, "kept"],
    ["DFF f1 CK=gated", { e: 1 }, "removed"],
    ["DFFR f1 CK=clk RN=rn", {}, "kept"],
    ["DFFR f1 CK=clk RN=rn", { rn: 1 }, "removed"],
  ])("beside %s, holding %o, a path is %s", async (second, hold, verdict) => {
    const design = twins(second);
    const paths = allPaths(design).filter(
      ({ startpoint, start }) => startpoint === "f0" && start.value === 1,
    );
    expect((await run(design, { hold }, paths))[verdict]).toEqual([paths[0].number]);
  });
});

describe("launching", () => {
  // `b` is `a` a cycle late, so it is 0 just after `a` has risen, and 1 a cycle later.
  const design = designOf(
    "clk d",
    "DFF f0 CK=clk D=d Q=a\nDFF f1 CK=clk D=a Q=b\nNAND2 g A=a B=b Y=n\nDFF end CK=clk D=n Q=out",
  );
  const path = allPaths(design).find(
    ({ startpoint, endpoint, endEdge }) => startpoint === "f0" && endpoint === "end" && endEdge === "fall",
  );
  const captured = (number, capture) => ({ ...path, number, capture: { ...path.capture, ...capture } });

  it("asks for a change at the last edge only of single-cycle and half-cycle paths", async () => {
    const paths = [
      captured(1),
      captured(2, { edge: "fall", edgePs: 500 }),
      captured(3, { edgePs: 2000 }),
      captured(4, { clock: "slow" }),
    ];
    expect(await run(design, {}, paths)).toMatchObject({
      kept: [3, 4],
      removals: [
        {
          paths: [1, 2],
          frames: 1,
          sentence: "Needs a rising and g/B (b) at 1; these cannot hold together after 1 earlier cycle.",
        },
      ],
    });
  });

  it("allows for a clock gate that divides the clock", async () => {
    const gated = {
      ports: [...design.ports, "e"],
      gates: [
        ...designOf("", "ICG icg CK=clk E=e Y=gated").gates,
        ...design.gates.map((gate) =>
          gate.pins.CK ? { ...gate, pins: { ...gate.pins, CK: "gated" } } : gate,
        ),
      ],
    };
    const divided = { ...captured(2, { clock: "div2" }), launch: { ...path.launch, clock: "div2" } };
    expect(await run(gated, {}, [captured(1), divided])).toMatchObject({ removed: [1], kept: [2] });
  });

  it("takes the user's period where every path is multicycle", async () => {
    expect((await run(design, { periodsPs: { clk: 500 } }, [captured(1)])).kept).toEqual([1]);
  });
});

describe("held pins", () => {
  const design = designOf(
    "clk d si se",
    "MUX2 m A=d B=si S=se Y=n\nDFF f CK=clk D=n Q=q QN=qn\nDFF g CK=clk D=qn Q=r",
  );

  it("remove the paths that they block, and say so", async () => {
    const { removals, kept } = await run(design, { hold: { se: 0 } });
    expect(removals.map(({ needs }) => needs).sort()).toEqual([
      ["a way through m, which is blocked by m/S (se) at 0"],
      ["se to move, which stays at 0"],
    ]);
    expect(new Set(kept.map((number) => allPaths(design)[number - 1].startpoint))).toEqual(
      new Set(["d", "f"]),
    );
  });

  it("hold both outputs of a flop", async () => {
    expect((await run(design, { hold: { "f/Q": 1 } })).removals[0].needs).toEqual([
      "qn to move, which stays at 0",
    ]);
  });

  it.each([[{ scan: 0 }], [{ "m/S": 0 }], [{ q: 1, qn: 1 }]])("are refused as %o", async (hold) => {
    await expect(run(design, { hold })).rejects.toThrow("netlist.held-pin");
  });

  it("do not make a constant of a net that can glitch", async () => {
    const glitchy = designOf("clk d", "INV i A=d Y=dn\nNAND2 g A=d B=dn Y=n\nDFF f CK=clk D=n Q=q");
    expect((await run(glitchy, {})).byFrames[1]).toMatchObject({ kept: 2, removed: 2 });
  });
});

describe("undecided paths", () => {
  const design = designOf("clk d", "DFF f0 CK=clk D=d Q=a\nINV g A=a Y=n\nDFF f1 CK=clk D=n Q=b");
  const path = allPaths(design).find(({ startpoint }) => startpoint === "f0");
  const staged = (change) => ({ stages: [path.stages[0], { ...path.stages[1], ...change }] });

  it.each([
    [staged({ instance: "gone" }), "has no instance gone"],
    [staged({ cell: "NOR2" }), "NOR2 in the report and INV in the netlist"],
    [staged({ inputPin: "B" }), "g/B is not on the path's net"],
    [staged({ edge: path.stages[0].edge }), "cannot give the transition"],
    [{ endpoint: "f0" }, "g does not drive the path's next pin"],
    [{ startpoint: "elsewhere" }, "does not start the path"],
    [{ stages: [] }, "gives no stages"],
    [{ type: "min" }, "hold path"],
  ])("include those that the netlist does not match (%#)", async (change, reason) => {
    const { doubts, warnings } = await run(design, {}, [{ ...path, ...change }]);
    expect(doubts).toEqual([{ paths: [path.number], reason: expect.stringContaining(reason) }]);
    expect(warnings[0].code).toBe("filter.undecided");
  });

  it.each([
    ["PAD g A=a Y=n", "black box"],
    ["TRI g A=a E=d Y=n", "three-state"],
    ["LATCH g D=a CK=clk Q=n", "latch or flop"],
    ["NAND2 g A=a B=n Y=n", "combinational loop"],
  ])("include those through %s", async (line, reason) => {
    const changed = { ...design, gates: design.gates.with(1, designOf("", line).gates[0]) };
    const pins = { cell: "", inputPin: undefined, outputPin: line.includes("Q=") ? "Q" : "Y" };
    expect((await run(changed, {}, [{ ...path, ...staged(pins) }])).doubts[0].reason).toContain(reason);
  });

  it("include those on which the solver gives up, the same every time", async () => {
    // The parity of the same inputs in two orders: equal, but not easily shown to be.
    const ports = Array.from({ length: 14 }, (_, i) => `x${i}`);
    const chain = (name, order) =>
      order
        .slice(1)
        .map((port, i) => `XOR2 ${name}${i} A=${i ? `${name}_${i - 1}` : order[0]} B=${port} Y=${name}_${i}`);
    const lines = [
      ...chain("p", ports),
      ...chain(
        "q",
        Array.from(new Random(1).permutation(14), (i) => ports[i]),
      ),
      "XOR2 differ A=p_12 B=q_12 Y=never",
      "NAND2 g A=d B=never Y=n",
      "DFF f CK=clk D=n Q=q",
    ];
    const hard = designOf(`clk d ${ports.join(" ")}`, lines.join("\n"));
    const paths = allPaths({ ...hard, ports: ["d"] }).filter(({ start }) => start.value === 1);
    const hurried = await run(hard, { frames: 0, conflictLimit: 5 }, paths);
    expect(hurried.doubts).toEqual([{ paths: [2], reason: "The solver gave up after 5 conflicts." }]);
    expect(await run(hard, { frames: 0, conflictLimit: 5 }, paths)).toEqual(hurried);
    expect((await run(hard, { frames: 0 }, paths)).removals[0].needs).toEqual(["g/B (never) at 1"]);
  });
});
