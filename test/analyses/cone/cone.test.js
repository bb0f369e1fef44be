import { describe, expect, it } from "vitest";
import { analyseCones } from "../../../src/analyses/cone/analyse-cones.ts";
import { Cycle } from "../../../src/analyses/cone/cycle.ts";
import { endpointsOf } from "../../../src/analyses/cone/endpoints.ts";
import { addRegimes, linearErrors, linearised } from "../../../src/analyses/cone/linear-model.ts";
import { PARAMETERS } from "../../../src/circuit/delay/sensitivities.ts";
import { NOMINAL } from "../../../src/circuit/delay/transition.ts";
import { Random } from "../../../src/learn/random.ts";
import { designOf, named, randomDesign, registersOf, settle } from "../../support/logic-designs.js";
import { delayPs, SETUP_PS, slewPs, timedDesign } from "../../support/timed-designs.js";

/** `moves` gives each input's two values, such as `{ a: "01" }`. */
async function cycleOf(design, moves, { nets, slow, hold = {} } = {}) {
  const { circuit, graph } = await timedDesign(design, { nets });
  const [first, second] = [0, 1].map((i) =>
    Object.values(moves)
      .map((pair) => pair[i])
      .join(""),
  );
  return new Cycle(circuit, graph, [], { name: "p", inputs: Object.keys(moves), first, second, hold }, slow);
}

async function analyse(design, moves, { endpoints = ["end"], ...options } = {}) {
  return analyseCones(await cycleOf(design, moves, options), [], { endpoints, variationPercent: 5, seed: 1 });
}

const instancesOf = ({ stages }) => stages.map(({ instance }) => instance);

/** A resistor from a driver to each of its sinks, with coupling at the first. */
function wireOf(net, pins, couplings = []) {
  const couplingFf = couplings.reduce((sum, [ff]) => sum + ff, 0);
  const network = {
    ports: [],
    drivers: [0],
    groundFf: pins.map(() => 0.5),
    resistors: pins.slice(1).map((_, i) => [0, i + 1, 300]),
    couplings: couplings.map((coupling) => [1, ...coupling]),
  };
  return {
    net,
    pins: pins.map(([instance, pin]) => ({ instance, pin })),
    totalFf: pins.length / 2 + couplingFf,
    couplingFf,
    network,
  };
}

/** `a` reaches the NAND through four inverters, and `b` through two. */
const RACING_GATES = `DFF a CK=clk Q=a0
  DFF b CK=clk Q=b0
  DFF c CK=clk Q=c0
  DFF d CK=clk Q=d0
  INV a1 A=a0 Y=na1
  INV a2 A=na1 Y=na2
  INV a3 A=na2 Y=na3
  INV a4 A=na3 Y=na4
  INV b1 A=b0 Y=nb1
  INV b2 A=nb1 Y=nb2
  NAND2 meet A=na4 B=nb2 Y=out`;
const RACE = designOf(
  "clk",
  `${RACING_GATES}
  DFF end CK=clk D=out
  DFF early CK=clk D=c0
  DFF still CK=clk D=d0`,
);
const BOTH_RISE = { a: "01", b: "01", c: "01", d: "00" };

describe("one cycle", () => {
  it("times the causal path as by hand", async () => {
    const [explanation] = (await analyse(RACE, BOTH_RISE)).explanations;
    let [timePs, slew] = [0, 0];
    for (let stage = 0; stage < 6; stage++) [timePs, slew] = [timePs + delayPs(slew, 1), slewPs(slew, 1)];
    expect(explanation.needsPs).toBeCloseTo(timePs + SETUP_PS, 9);
    expect(instancesOf(explanation)).toEqual(["a", "a1", "a2", "a3", "a4", "meet"]);
    expect(explanation.stages.filter(({ multipleSwitch }) => multipleSwitch)).toEqual([]);
  });

  it("follows the first input where either is enough", async () => {
    const [explanation] = (await analyse(RACE, { a: "10", b: "10" })).explanations;
    expect(instancesOf(explanation)).toEqual(["b", "b1", "b2", "meet"]);
  });

  it("finds a path that only a glitch takes", async () => {
    const [explanation] = (await analyse(RACE, { a: "10", b: "01" })).explanations;
    expect(explanation).toMatchObject({
      isGlitch: true,
      stages: { 0: { instance: "a" }, 5: { edge: "rise" } },
    });
  });

  it("rules out an early endpoint, and one that stays still", async () => {
    const { candidates, explanations, headline } = await analyse(RACE, BOTH_RISE, { endpoints: [] });
    expect(candidates.map(({ endpoint, verdict }) => `${endpoint} ${verdict}`)).toEqual([
      "end/D possible",
      "early/D ruled-out",
      "still/D steady",
    ]);
    expect(explanations).toHaveLength(1);
    expect(headline).toContain("only end/D");
  });

  it("rules nothing out on the strength of an X, and says so", async () => {
    const { candidates, warnings } = await analyse(
      RACE,
      { ...BOTH_RISE, a: "XX" },
      { endpoints: ["end", "early"] },
    );
    expect(candidates.map(({ verdict }) => verdict)).toEqual(["possible", "possible"]);
    expect(warnings[0]).toMatchObject({
      code: "cone.unknown-inputs",
      message: expect.stringContaining(": a."),
    });
  });

  it("lets a held pin override the pattern", async () => {
    expect((await analyse(RACE, BOTH_RISE, { hold: { nb2: 0 } })).candidates[0].verdict).toBe("steady");
  });
});

describe("what is planted is found", () => {
  it("a slow gate", async () => {
    const [explanation] = (await analyse(RACE, BOTH_RISE, { slow: [{ instance: "b1", percent: 400 }] }))
      .explanations;
    expect(instancesOf(explanation)).toEqual(["b", "b1", "b2", "meet"]);
    expect(explanation.gates[0].instance).toBe("b1");
  });

  it.each([
    ["01", 1],
    ["10", -1],
  ])("a simultaneous switch, with inputs %s", async (move, sign) => {
    const [explanation] = (
      await analyse(RACE, { a: move, b: move }, { slow: [{ instance: "b1", percent: 195 }] })
    ).explanations;
    const [flagged, ...others] = explanation.stages.filter(({ multipleSwitch }) => multipleSwitch);
    expect([flagged.instance, flagged.multipleSwitch.pins.toSorted(), others]).toEqual([
      "meet",
      ["A", "B"],
      [],
    ]);
    expect(Math.sign(flagged.multipleSwitch.effectPs)).toBe(sign);
    const shareOf = (name) => explanation.stages.find(({ instance }) => instance === name).share;
    expect(shareOf("a") + shareOf("b")).toBeCloseTo(1, 2);
  });

  it("no simultaneous switch where one input turns on two terms", async () => {
    const design = designOf("clk a b c", "AOI21 g A=a B=b C=c Y=out\nDFF end CK=clk D=out");
    const [{ stages }] = (await analyse(design, { a: "00", b: "00", c: "10" })).explanations;
    expect(stages[1]).toMatchObject({ delayPs: expect.closeTo(delayPs(0, 1)), multipleSwitch: undefined });
  });

  it("an aggressor, among stronger neighbours that keep quiet or go along", async () => {
    const nets = [
      wireOf(
        "na1",
        [
          ["a1", "Y"],
          ["a2", "A"],
        ],
        [
          [3, "d0"],
          [2, "nb1"],
          [1, "c0"],
        ],
      ),
    ];
    const pushOutWith = async (moves) =>
      (await analyse(RACE, moves, { nets })).explanations[0].stages[1].pushOut;
    const { allPs, filteredPs, aggressors } = await pushOutWith(BOTH_RISE);
    expect(aggressors.map(({ net, switches }) => `${net} ${switches}`)).toEqual([
      "c0 against",
      "d0 not",
      "nb1 with",
    ]);
    // The driver takes 4 ps for each femtofarad, and the wire a little more.
    for (const [ps, ff] of [
      [filteredPs, 1],
      [allPs, 6],
    ])
      expect(ps / (4 * 2 * ff)).toBeCloseTo(1, 0.5);
    expect((await pushOutWith({ ...BOTH_RISE, c: "11" })).filteredPs).toBe(0);
    expect((await pushOutWith({ ...BOTH_RISE, c: "1X" })).filteredPs).toBe(filteredPs);
  });
});

describe("on random logic", async () => {
  const random = new Random(3);
  const cases = [];
  for (let i = 0; i < 40; i++) {
    const design = randomDesign(random, { inputs: 3, flops: 6, gates: 30 });
    const names = [...design.ports, ...registersOf(design).map(({ name }) => name)];
    const moves = named(
      names,
      names.map(() => `${random.below(2)}${random.below(2)}`),
    );
    const nets = design.gates.flatMap(({ name, pins: { Y } }) => {
      const sinks = design.gates.flatMap((gate) =>
        Object.keys(gate.pins).flatMap((pin) =>
          pin !== "Y" && gate.pins[pin] === Y ? [[gate.name, pin]] : [],
        ),
      );
      return sinks.length > 0 ? [wireOf(Y, [[name, "Y"], ...sinks])] : [];
    });
    const cycle = await cycleOf(design, moves, { nets });
    const endpoints = endpointsOf(cycle.timed.circuit, []);
    const order = cycle.coneOf(endpoints.map(({ net }) => net));
    cases.push({ design, moves, cycle, endpoints, order, waveforms: cycle.simulate(order) });
  }
  const moving = cases.flatMap((one) =>
    one.endpoints
      .filter(({ net }) => one.waveforms(net).events.length > 0)
      .map((endpoint) => ({ ...one, endpoint })),
  );

  it("settles where an untimed simulator does", () => {
    for (const { design, moves, cycle, order, waveforms } of cases) {
      const settled = settle(
        design,
        named(
          Object.keys(moves),
          Object.values(moves).map((pair) => Number(pair[1])),
        ),
      );
      const finalOf = ({ first, events }) => events.at(-1)?.value ?? first;
      expect(order.map(({ net }) => finalOf(waveforms(net)))).toEqual(
        order.map(({ net }) => settled[cycle.timed.circuit.netNames[net]]),
      );
    }
  });

  it("gives the sensitivities that finite differences of the whole simulation give", () => {
    const gapsPs = moving.slice(0, 36).flatMap(({ cycle, endpoint, waveforms }) => {
      const order = cycle.coneOf([endpoint.net]);
      const { byStage } = linearised(cycle, endpoint, waveforms).sensitivities;
      return order.flatMap(({ net }) =>
        PARAMETERS.map((name) => {
          const [up, down] = [1e-7, -1e-7].map((by) => {
            const factorsOf = (other) => (other === net ? { ...NOMINAL, [name]: 1 + by } : NOMINAL);
            return cycle.captureOf(endpoint, cycle.simulate(order, factorsOf)).timePs;
          });
          return Math.abs((up - down) / 2e-7 - (byStage.get(net)?.[name] ?? 0));
        }),
      );
    });
    expect(gapsPs.length).toBeGreaterThan(1000);
    expect(Math.max(...gapsPs)).toBeLessThan(0.01);
  });

  it("has a linear model within 1.5% at 3% variation, where a plane alone is not", () => {
    const errors = cases.map(({ cycle, endpoints, waveforms }) => {
      const moved = endpoints.filter(({ net }) => waveforms(net).events.length > 0);
      const [models, planes] = [0, 1].map(() =>
        moved.map((endpoint) => linearised(cycle, endpoint, waveforms)),
      );
      addRegimes(cycle, models, new Random(1));
      const all = linearErrors(cycle, [...models, ...planes], new Random(2), 50);
      return { models: all.slice(0, moved.length).flat(), planes: all.slice(moved.length).flat() };
    });
    expect(Math.max(...errors.flatMap(({ models }) => models))).toBeLessThan(0.015);
    expect(Math.max(...errors.flatMap(({ planes }) => planes))).toBeGreaterThan(0.05);
  });

  it("is never later than the upper bound, with any delays within the variation", () => {
    const excessPs = cases.flatMap(({ cycle, endpoints, order }) => {
      const { candidates } = analyseCones(cycle, [], { endpoints: [], variationPercent: 20, seed: 1 });
      return Array.from({ length: 10 }, () => {
        const waveforms = cycle.simulate(order, () => ({ ...NOMINAL, delay: random.below(2) ? 1.2 : 0.8 }));
        return endpoints.flatMap((endpoint) => {
          const { highPs = -Infinity } = candidates.find((one) => one.endpoint === endpoint.name);
          const capture = cycle.captureOf(endpoint, waveforms);
          return capture ? capture.timePs - highPs : [];
        });
      }).flat();
    });
    expect(excessPs.length).toBeGreaterThan(500);
    expect(Math.max(...excessPs)).toBeLessThan(1e-9);
  });
});

it("is linear within 1.5% at 3% variation, even where two inputs race", async () => {
  const cycle = await cycleOf(RACE, BOTH_RISE, { slow: [{ instance: "b1", percent: 195 }] });
  const [endpoint] = endpointsOf(cycle.timed.circuit, ["end"]);
  const model = linearised(cycle, endpoint, cycle.simulate(cycle.coneOf([endpoint.net])));
  const worst = Math.max(...linearErrors(cycle, [model], new Random(1), 200)[0]);
  expect(worst).toBeGreaterThan(0);
  expect(worst).toBeLessThan(0.015);
});

it("gives the other path where a slow input can overtake, with no glitch to blame", async () => {
  const slow = [
    { instance: "a1", percent: 2000 },
    { instance: "b1", percent: 2100 },
  ];
  const [explanation] = (await analyse(RACE, BOTH_RISE, { slow })).explanations;
  const [{ account, turns, share }] = explanation.alternatives;
  expect([instancesOf(explanation)[0], instancesOf(account)[0], turns]).toEqual(["a", "b", []]);
  // Each input takes 21 or 22 delays at 3%, and `a` leads by about one: a little over one σ of their difference.
  expect(share).toBeGreaterThan(0.08);
  expect(share).toBeLessThan(0.2);
  expect(explanation.linearError).toBeLessThan(0.015);
});

describe("a glitch that narrows as its opening edge is slowed", async () => {
  const GLITCH = { a: "10", b: "01" };
  const slowed = (percent) => ({ slow: [{ instance: "b1", percent }] });
  const eventsAt = async (percent) => {
    const cycle = await cycleOf(RACE, GLITCH, slowed(percent));
    const [{ net }] = endpointsOf(cycle.timed.circuit, ["end"]);
    return cycle.simulate(cycle.coneOf([net]))(net).events;
  };
  let [alive, dead] = [0, 400];
  while (dead - alive > 0.01) {
    const middle = (alive + dead) / 2;
    if ((await eventsAt(middle)).length > 0) alive = middle;
    else dead = middle;
  }

  it("is flagged near its death, even where every check at 3% passes", async () => {
    const { headline, warnings, explanations } = await analyse(RACE, GLITCH, slowed(alive - 30));
    expect(explanations[0].linearError).toBeLessThan(0.015);
    expect(warnings.at(-1)).toMatchObject({
      code: "cone.not-linear",
      message: expect.stringContaining("end/D"),
    });
    expect(headline).toContain("may not hold");
  });

  /** The share of dies on which the endpoint moves, by simulating each. */
  async function movingShare(percent) {
    const [cycle, random] = [await cycleOf(RACE, GLITCH, slowed(percent)), new Random(7)];
    const [{ net: end }] = endpointsOf(cycle.timed.circuit, ["end"]);
    const order = cycle.coneOf([end]);
    const moves = Array.from({ length: 3000 }, () => {
      const delays = new Map(
        order.map(({ net }) => [net, cycle.factorsOf(net).delay * random.normal(1, 0.03)]),
      );
      return (
        cycle.simulate(order, (net) => ({ ...NOMINAL, delay: delays.get(net) ?? 1 }))(end).events.length > 0
      );
    });
    return moves.filter(Boolean).length / moves.length;
  }

  it("is named, with its margin, its gates, and the share of dies that brute force gives", async () => {
    const { explanations, warnings } = await analyse(RACE, GLITCH, slowed(alive - 8));
    const [{ holdsOn, alternatives }] = explanations;
    expect(alternatives).toMatchObject([
      { account: undefined, turns: [{ instance: "meet", change: "vanishes" }] },
    ]);
    expect(Math.abs(holdsOn - (await movingShare(alive - 8)))).toBeLessThan(0.025);
    expect(holdsOn + alternatives[0].share).toBeCloseTo(1);

    const [{ marginPs, gates }] = alternatives[0].turns;
    const b1Ps = delayPs(slewPs(0, 1), 1);
    expect(marginPs).toBeCloseTo(0.08 * b1Ps, 1);
    expect(gates[0]).toEqual({ instance: "b1", ps: expect.closeTo(0.1 * b1Ps * (1 + (alive - 8) / 100)) });
    expect(warnings.at(-1).message).toContain("a glitch at meet vanishes");
  });

  it("is followed within 1.5% by the model, where its nominal plane alone is not", async () => {
    const cycle = await cycleOf(RACE, GLITCH, slowed(alive - 8));
    const [endpoint] = endpointsOf(cycle.timed.circuit, ["end"]);
    const models = [0, 1].map(() =>
      linearised(cycle, endpoint, cycle.simulate(cycle.coneOf([endpoint.net]))),
    );
    expect(addRegimes(cycle, [models[0]], new Random(1))).toEqual([0]);
    const [whole, plane] = linearErrors(cycle, models, new Random(2), 500).map((errors) =>
      Math.max(...errors),
    );
    expect(whole).toBeLessThan(0.015);
    expect(plane).toBe(1);
  });

  it("is found before it is born, with the later path that it would make", async () => {
    const design = designOf("clk", `${RACING_GATES}\nXOR2 join A=out B=c0 Y=joined\nDFF end CK=clk D=joined`);
    const explain = async (percent) =>
      (await analyse(design, { ...GLITCH, c: "01" }, slowed(percent))).explanations[0];
    const [born, unborn] = [await explain(alive - 30), await explain(dead + 8)];
    expect(instancesOf(unborn)).toEqual(["c", "join"]);
    const [{ turns, account, isOneDie }] = unborn.alternatives;
    expect([turns[0].change, isOneDie, instancesOf(account)]).toEqual(["appears", false, instancesOf(born)]);
    expect(account.needsPs).toBeCloseTo(born.needsPs, 6);
  });

  it("is not flagged while it is wide", async () => {
    const { headline, warnings } = await analyse(RACE, GLITCH);
    expect(warnings.map(({ code }) => code)).not.toContain("cone.not-linear");
    expect(headline).toContain("most sensitive to");
  });
});

describe("bad input", () => {
  const LOOP = designOf("clk a", "NAND2 g1 A=a B=y Y=x\nINV g2 A=x Y=y\nDFF end CK=clk D=y");
  it.each([
    ["patterns.unknown-pin", "nowhere", RACE, { nowhere: "01" }],
    ["patterns.width", "1 value for 2 inputs", RACE, { a: "01", b: "0" }],
    ["netlist.loop", "g1", LOOP, { a: "01" }],
    ["cone.unknown-endpoint", "meet", RACE, BOTH_RISE, { endpoints: ["meet"] }],
    ["cone.unknown-instance", "u9", RACE, BOTH_RISE, { slow: [{ instance: "u9", percent: 5 }] }],
  ])("%s", async (code, words, design, moves, options) => {
    await expect(analyse(design, moves, options)).rejects.toMatchObject({
      diagnostic: { code, message: expect.stringContaining(words) },
    });
  });
});
