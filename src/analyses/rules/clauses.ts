import { Crossings } from "../../features/crossings.ts";
import { causeFamilyOf, encode } from "../../features/families.ts";
import type { CauseFamily, PathFamily, StageFamily } from "../../features/family.ts";
import { entropyCuts, type Tally } from "../../learn/rules/cuts.ts";
import type { Literal, Test } from "../../learn/rules/subgroups.ts";
import type { Path } from "../../model/design.ts";
import type { Clause } from "../../model/rules.ts";

export interface FeatureTest extends Test, Omit<Clause, "text"> {}

/** Every question that a rule may ask. The cuts see only the rows that have a label. */
export function featureTests(
  paths: Path[],
  families: CauseFamily[],
  labels: Float64Array,
  leastRows: number,
): FeatureTest[] {
  return families.flatMap((family) =>
    family.level === "stage"
      ? countTests(paths, family, labels, leastRows)
      : valueTests(paths, family, labels),
  );
}

function tallies(rows: ArrayLike<number>, values: ArrayLike<number>, labels: Float64Array): Tally[] {
  const byValue = new Map<number, Tally>();
  for (let k = 0; k < rows.length; k++) {
    if (Number.isNaN(labels[rows[k]])) continue;
    let tally = byValue.get(values[k]);
    if (!tally) byValue.set(values[k], (tally = { value: values[k], rows: 0, positives: 0 }));
    tally.rows++;
    tally.positives += labels[rows[k]];
  }
  return [...byValue.values()].sort((a, b) => a.value - b.value);
}

function countTests(
  paths: Path[],
  family: StageFamily,
  labels: Float64Array,
  leastRows: number,
): FeatureTest[] {
  const counts = Crossings.of(paths).columns(family, ({ isClock }) => Number(!isClock), leastRows);
  return [...counts].flatMap(([feature, { index, value }]) => {
    const repeats = value.some((count) => count > 1) ? entropyCuts(tallies(index, value, labels)) : [];
    return [0, ...repeats.map(Math.floor)].map((threshold) => ({
      feature,
      test: "above" as const,
      threshold,
      rows: threshold === 0 ? index : index.filter((_, k) => value[k] > threshold),
      negatable: true,
    }));
  });
}

function valueTests(paths: Path[], family: PathFamily, labels: Float64Array): FeatureTest[] {
  const known = new Map<string, { rows: number[]; values: number[] }>();
  paths.forEach((path, row) => {
    for (const [feature, value] of Object.entries(family.valuesOf(path))) {
      if (!known.has(feature)) known.set(feature, { rows: [], values: [] });
      known.get(feature)!.rows.push(row);
      known.get(feature)!.values.push(value);
    }
  });
  return [...known].flatMap(([feature, { rows, values }]) => {
    return entropyCuts(tallies(rows, values, labels)).flatMap((threshold) =>
      (["above", "at-most"] as const).map((test) => ({
        feature,
        test,
        threshold,
        rows: new Int32Array(rows.filter((_, k) => values[k] > threshold === (test === "above"))),
        negatable: false,
      })),
    );
  });
}

export function clauseOf({ test: index, negated }: Literal, tests: FeatureTest[]): Clause {
  const { feature, threshold } = tests[index];
  const test = negated ? "at-most" : tests[index].test;
  return { feature, test, threshold, text: wording(feature, test === "above", threshold) };
}

/** Whether a path meets a clause. One that lacks the value meets neither side of it. */
export function meets(path: Path, { feature, test, threshold }: Clause): boolean {
  const family = causeFamilyOf(feature);
  const value = encode(family, path).get(feature) ?? (family.level === "stage" ? 0 : NaN);
  return test === "above" ? value > threshold : value <= threshold;
}

/** Follows "Paths that". */
function wording(feature: string, isAbove: boolean, threshold: number): string {
  const family = causeFamilyOf(feature);
  const subject = family
    .describe(feature)
    .replace(/^./, (first) => (family.beginsWithName ? first : first.toLowerCase()));
  if (family.level === "stage") {
    const times = (count: number): string => ["once", "twice"][count - 1] ?? `${count} times`;
    if (threshold === 0) return `${isAbove ? "cross" : "do not cross"} ${subject}`;
    return `cross ${subject} ${isAbove ? `at least ${times(threshold + 1)}` : `at most ${times(threshold)}`}`;
  }
  const limit = family.unit ? `${threshold} ${family.unit}` : `${threshold}`;
  if (family.compare) return family.compare(feature, isAbove, limit);
  return `have ${subject} ${isAbove ? "above" : "at most"} ${limit}`;
}
