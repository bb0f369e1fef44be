import { expect, test } from "vitest";
import { Random } from "../../../src/learn/random.ts";
import { entropyCuts } from "../../../src/learn/rules/cuts.ts";
import { findSubgroups } from "../../../src/learn/rules/subgroups.ts";

test("cuts fall on round numbers at both ends of a band", () => {
  const values = Array.from({ length: 40 }, (_, k) => 1.37 + 2.5 * k);
  const tallies = values.map((value) => ({ value, rows: 5, positives: value > 20 && value < 50 ? 5 : 0 }));
  expect(entropyCuts(tallies)).toEqual([20, 50]);
  expect(entropyCuts(tallies.slice(0, 1))).toEqual([]);
});

test("two planted conjunctions are both found, and unlabelled rows play no part", () => {
  const random = new Random(1);
  const answers = Array.from({ length: 2000 }, () =>
    Array.from({ length: 12 }, () => random.uniform() < 0.25),
  );
  const labels = Float64Array.from(answers, (row) =>
    row[11] ? NaN : (row[0] && !row[1]) || (row[2] && row[3]),
  );
  const tests = answers[0].map((_, t) => ({
    rows: Int32Array.from(answers.flatMap((row, i) => (row[t] ? i : []))),
    negatable: true,
  }));
  const found = findSubgroups(tests, labels, 6, 5).map((literals) =>
    literals
      .map(({ test, negated }) => `${test}${negated ? "'" : ""}`)
      .sort()
      .join(),
  );
  expect(found.slice(0, 2)).toEqual(["0,1'", "2,3"]);
});
