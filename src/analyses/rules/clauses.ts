import { encode, familyOf } from "../../features/families.ts";
import type { PathFamily, StageFamily } from "../../features/family.ts";
import { classColumns } from "../../features/stage-classes.ts";
import { entropyCuts, type Tally } from "../../learn/rules/cuts.ts";
import type { Literal, Test } from "../../learn/rules/subgroups.ts";
import type { Path } from "../../model/design.ts";
import type { Clause } from "../../model/rules.ts";
import type { Family } from "../causes/suspects.ts";

/** The unit of each family of real values. The user's own columns have none. */
const UNITS = new Map([
  ...["wire", "layer", "coupling", "clock", "margin"].map((id) => [id, " ps"] as const),
  ...["location", "span"].map((id) => [id, " µm"] as const),
]);

export interface FeatureTest extends Test, Omit<Clause, "text"> {}

/** Every question that a rule may ask. The cuts see only the rows that have a label. */
export function featureTests(
  paths: Path[],
  families: Family[],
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
  return [...classColumns(family, paths, () => 1, leastRows)].flatMap(([feature, { index, value }]) => {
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
  const family = familyOf(feature) as Family;
  const value = encode(family, path).get(feature) ?? (family.level === "stage" ? 0 : NaN);
  return test === "above" ? value > threshold : value <= threshold;
}

/** Follows "Paths that". */
function wording(feature: string, isAbove: boolean, threshold: number): string {
  const family = familyOf(feature)!;
  // Only a phrase of ours loses its capital; a cell's name keeps it.
  const isPhrase = !["cell", "load", "pair", "vt"].includes(family.id);
  const subject = family.describe(feature).replace(/^./, (first) => (isPhrase ? first.toLowerCase() : first));
  if (family.level === "stage") {
    const times = (count: number): string => ["once", "twice"][count - 1] ?? `${count} times`;
    if (threshold === 0) return `${isAbove ? "cross" : "do not cross"} ${subject}`;
    return `cross ${subject} ${isAbove ? `at least ${times(threshold + 1)}` : `at most ${times(threshold)}`}`;
  }
  const limit = `${threshold}${UNITS.get(family.id) ?? ""}`;
  if (feature === "location:x") return `lie ${isAbove ? "right" : "left"} of x = ${limit}`;
  if (feature === "location:y") return `lie ${isAbove ? "above" : "below"} y = ${limit}`;
  return `have ${subject} ${isAbove ? "above" : "at most"} ${limit}`;
}
