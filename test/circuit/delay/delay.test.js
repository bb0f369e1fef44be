import { describe, expect, it } from "vitest";
import { arcsInto, rampOf } from "../../../src/circuit/delay/arcs.ts";
import { reduceNet } from "../../../src/circuit/delay/rc-tree.ts";
import { canSwitchTogether, simultaneousSwitches } from "../../../src/circuit/delay/simultaneous.ts";
import { alongWire, effectiveFf } from "../../../src/circuit/delay/stage.ts";
import { lookUpPs } from "../../../src/circuit/delay/tables.ts";
import { isPulse } from "../../../src/circuit/delay/transition.ts";
import { parseExpression } from "../../../src/circuit/logic/expression.ts";
import { logicFunction } from "../../../src/circuit/logic/logic-function.ts";
import { library, slewPs } from "../../support/timed-designs.js";

const cell = (wanted) => library.cells.find(({ name }) => name === wanted);
const netOf = (groundFf, resistors, couplings = []) => ({
  network: { ports: [], drivers: [0], groundFf, resistors, couplings },
});

describe("tables", () => {
  const table = {
    slewsPs: [10, 20, 40],
    loadsFf: [1, 3],
    valuesPs: [
      [10, 30],
      [20, 60],
      [30, 90],
    ],
  };

  it("interpolates, and goes on beyond both ends", () => {
    expect(lookUpPs(table, 15, 2)).toBe(30);
    expect(lookUpPs(table, 60, 5)).toBe(200);
    expect(lookUpPs(table, 5, 1)).toBe(5);
  });

  it("takes a table that lacks an axis", () => {
    expect(lookUpPs({ slewsPs: [], loadsFf: [1, 3], valuesPs: [[10, 30]] }, 99, 2)).toBe(20);
    expect(lookUpPs({ slewsPs: [], loadsFf: [], valuesPs: [[4]] }, 99, 2)).toBe(4);
  });
});

describe("RC networks", () => {
  it("reduces a uniform line to 1/6 and 5/6 of its capacitance and 12/25 of its resistance", () => {
    const segments = Array.from({ length: 2000 }, (_, i) => [i, i + 1, 0.5]);
    const { nearFf, ohm, farFf, elmorePs } = reduceNet(netOf(Array(2001).fill(60 / 2001), segments), [], 0);
    expect([nearFf, farFf, ohm / 10, elmorePs.at(-1)]).toEqual(
      [10, 50, 48, 30].map((value) => expect.closeTo(value, 1)),
    );
  });

  it("gives each branch its Elmore delay, with pins and coupling", () => {
    const resistors = [
      [0, 3, 100],
      [1, 3, 200],
      [3, 2, 300],
    ];
    const { elmorePs, nearFf, farFf } = reduceNet(
      netOf([0, 1, 2, 3], resistors, [[2, 4, "other"]]),
      [0, 1, 0],
      5,
    );
    expect(elmorePs.slice(1, 3)).toEqual([expect.closeTo(1.1 + 0.4), expect.closeTo(1.1 + 1.8)]);
    expect(nearFf + farFf).toBeCloseTo(16);
  });

  it("keeps all capacitance where resistors loop or are missing", () => {
    const { nearFf, farFf } = reduceNet(
      netOf(
        [1, 1, 1, 5],
        [
          [0, 1, 9],
          [1, 2, 9],
          [2, 0, 9],
        ],
      ),
      [],
      0,
    );
    expect(nearFf + farFf).toBeCloseTo(8);
  });

  it("finds the capacitor that takes the charge of a simulated pi model", () => {
    const load = { nearFf: 2, ohm: 4000, farFf: 10 };
    const ff = effectiveFf(arcsInto(cell("INV"), "Y", "rise")[0], 20, load);
    const [swingPs, steps] = [slewPs(20, ff) / 0.6, 10_000];
    let far = 0;
    for (let i = 0.5; i < steps; i++) far += ((i / steps / 2 - far) * (swingPs / 2 / steps)) / 40;
    expect(ff / (2 + (10 * far) / 0.5)).toBeCloseTo(1, 1);
    expect(ff).toBeLessThan(7);
  });

  it("delays a step by ln 2 of a pole, and a slow ramp by all of it", () => {
    const ramp = rampOf(undefined, "rise");
    expect(alongWire(10, 0, ramp)).toEqual({
      delayPs: expect.closeTo(10 * Math.LN2),
      slewPs: expect.closeTo(10 * Math.log(4)),
    });
    expect(alongWire(10, 1000, ramp).delayPs).toBeCloseTo(10);
  });
});

describe("multiple-input switching", () => {
  it.each([
    ["!(A B)", 1],
    ["!(A B C)", 3],
    ["!(A B + C)", 3],
    ["!((A + B) C)", 3],
    ["A ^ B", 0],
  ])("%s has %i patterns", (text, count) => {
    expect(simultaneousSwitches(logicFunction(parseExpression(text)))).toHaveLength(count);
  });

  it("tells the pins and edges that it speeds up", () => {
    const exposed = (name, inputPin, edge) => canSwitchTogether(cell(name), { inputPin, edge });
    expect([
      exposed("NAND2", "A", "rise"),
      exposed("AOI21", "C", "fall"),
      exposed("NOR2", undefined, "fall"),
    ]).not.toContain(false);
    expect([
      exposed("NAND2", "A", "fall"),
      exposed("AOI21", "C", "rise"),
      exposed("AOI21", undefined, "rise"),
      exposed("DFF", "CK", "rise"),
    ]).not.toContain(true);
  });
});

describe("a pulse", () => {
  const edgeAt = (inputPs, delayPs, slewPs) => ({ timePs: inputPs + delayPs, delayPs, slewPs });

  it.each([5, 13, 15, 40])("of %d ps passes if it charges a resistor and capacitor half way", (widthPs) => {
    const TAU_PS = 20;
    const edges = [0, widthPs].map((ps) => edgeAt(ps, TAU_PS * Math.LN2, TAU_PS * Math.log(0.8 / 0.2)));
    expect(isPulse(...edges)).toBe(1 - Math.exp(-widthPs / TAU_PS) > 0.5);
  });

  it("does not cross a delay cell that is far slower, however sharp its output", () => {
    const crosses = (widthPs) => isPulse(edgeAt(0, 500, 20), edgeAt(widthPs, 500, 20));
    expect([30, 500].map(crosses)).toEqual([false, true]);
  });
});
