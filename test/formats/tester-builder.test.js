import * as fc from "fast-check";
import { expect, test } from "vitest";
import { emptyNotes } from "../../src/formats/format.ts";
import { TesterBuilder } from "../../src/formats/tester-builder.ts";
import { quantityOf, readUnit } from "../../src/formats/tester-units.ts";
import { AT_LEAST, AT_MOST } from "../../src/model/silicon.ts";

test("a result is superseded exactly when its test, die and condition have a later attempt", () => {
  const small = fc.nat(3);
  const entries = fc.array(fc.tuple(small, small, small, small), { maxLength: 1500, size: "max" });
  const property = fc.property(entries, (results) => {
    const builder = new TesterBuilder();
    for (const [label, id, voltageV, attempt] of results) {
      const index = builder.test({ label: `${label}`, quantity: "period" });
      builder.add(index, builder.die({ id: `${id}` }), builder.condition({ voltageV }), 1, "ns", 0, attempt);
    }
    const expected = results.map(
      (a) => +results.some((b) => b[3] > a[3] && [0, 1, 2].every((k) => a[k] === b[k])),
    );
    expect([...builder.finish(emptyNotes()).results.superseded]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("a bound on a frequency is the opposite bound on its period", () => {
  const builder = new TesterBuilder();
  const place = [
    builder.test({ label: "a", quantity: "period" }),
    builder.die({ id: "1" }),
    builder.condition({}),
  ];
  builder.add(...place, 500, "mhz", AT_LEAST);
  const { valuePs, bound } = builder.finish(emptyNotes()).results;
  expect([valuePs[0], bound[0]]).toEqual([2000, AT_MOST]);
});

test("units and quantities are read in their usual spellings", () => {
  expect(["S", "nsec", "µs", "picoseconds", "hz", "MHz", "V", "constructor"].map(readUnit)).toEqual([
    "s",
    "ns",
    "us",
    "ps",
    "hz",
    "mhz",
    undefined,
    undefined,
  ]);
  expect(["minPeriod", "P12_FMAX", "path delay", "setup_slack", "idd"].map(quantityOf)).toEqual([
    "period",
    "frequency",
    "delay",
    "slack",
    undefined,
  ]);
});
