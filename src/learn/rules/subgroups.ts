import { SparseMatrix } from "../regression/matrix.ts";
import { dot } from "../regression/sparse.ts";

const BEAM_WIDTH = 5;
const MOST_LITERALS = 3;
/** A further literal is kept only if it raises the subgroup's z-score by this factor. */
const LEAST_GAIN = 1.1;
/** What is left of a positive row's weight each time that a subgroup covers it. */
const COVERED_WEIGHT = 0.25;
/** A subgroup that has this share of its positive rows in one found earlier only restates that one. */
const RESTATED = 0.8;

/** A yes-or-no question about a row. */
export interface Test {
  /** The rows that answer yes, ascending. */
  rows: Int32Array;
  /** False where some rows have no answer, so that a row which is not listed cannot be taken to answer no. */
  negatable: boolean;
}

export interface Literal {
  test: number;
  negated: boolean;
}

interface Conjunction {
  literals: Literal[];
  /** 1 for each row that meets all of them. */
  covered: Float64Array;
  quality: number;
}

/**
 * Subgroup discovery: a beam search for the conjunction of greatest weighted relative accuracy, which is p(rule) ×
 * (p(positive | rule) - p(positive)). The search is repeated with less weight on the positive rows already covered.
 * A row labelled NaN takes no part.
 *
 * See Lavrač, Kavšek, Flach and Todorovski, "Subgroup Discovery with CN2-SD", 2004.
 */
export function findSubgroups(
  tests: Test[],
  labels: Float64Array,
  rounds: number,
  leastRows: number,
): Literal[][] {
  const search = new BeamSearch(tests, labels, leastRows);
  const positive = labels.map((label) => label || 0);
  const weights = labels.map((label) => Number(!Number.isNaN(label)));
  const found: Conjunction[] = [];
  for (let round = 0; round < rounds; round++) {
    const share = dot(weights, positive) / weights.reduce((sum, weight) => sum + weight, 0);
    const best = search.best(weights.map((weight, i) => weight * (positive[i] - share)));
    if (!best) break;
    const hits = best.covered.map((covered, i) => covered * positive[i]);
    if (found.every(({ covered }) => dot(covered, hits) < RESTATED * dot(hits, hits))) found.push(best);
    hits.forEach((hit, i) => (weights[i] *= hit ? COVERED_WEIGHT : 1));
  }
  return found.map(({ literals }) => literals);
}

/** Weighted relative accuracy is a sum of scores over the rows covered, so one pass rates every refinement. */
class BeamSearch {
  private readonly tests: Test[];
  private readonly testsByRow: SparseMatrix;
  private readonly labelled: Float64Array;
  private readonly leastRows: number;

  constructor(tests: Test[], labels: Float64Array, leastRows: number) {
    const ones = new Float64Array(labels.length).fill(1);
    const vectors = tests.map(({ rows }) => ({ index: rows, value: ones.subarray(0, rows.length) }));
    this.tests = tests;
    this.testsByRow = SparseMatrix.of(vectors, labels.length).transposed();
    this.labelled = labels.map((label) => Number(!Number.isNaN(label)));
    this.leastRows = leastRows;
  }

  best(scores: Float64Array): Conjunction | undefined {
    let beam: Conjunction[] = [{ literals: [], covered: this.labelled, quality: 0 }];
    let best: Conjunction | undefined;
    for (let length = 1; length <= MOST_LITERALS && beam.length > 0; length++) {
      const refinements = beam.flatMap((parent) => this.refine(parent, scores));
      refinements.sort((a, b) => b.quality - a.quality);
      // Equal quality means the same rows, reached by another test or in another order.
      beam = refinements
        .filter(({ quality }, k) => k === 0 || refinements[k - 1].quality - quality > 1e-9)
        .slice(0, BEAM_WIDTH)
        .map(({ parent, literal, quality }) => ({
          literals: [...parent.literals, literal],
          covered: narrowed(parent.covered, literal, this.tests),
          quality,
        }));
      if (beam.length > 0 && beam[0].quality > (best?.quality ?? 0)) best = beam[0];
    }
    return best;
  }

  private refine(
    parent: Conjunction,
    scores: Float64Array,
  ): { parent: Conjunction; literal: Literal; quality: number }[] {
    const { covered } = parent;
    const qualities = this.testsByRow.combine(covered.map((one, i) => one * scores[i]));
    const counts = this.testsByRow.combine(covered);
    const [total, count] = [dot(covered, scores), dot(covered, covered)];
    const goal = (LEAST_GAIN * parent.quality) / Math.sqrt(count);
    const isBetter = (quality: number, rows: number): boolean =>
      rows >= this.leastRows && quality > parent.quality + 1e-9 && quality > goal * Math.sqrt(rows);
    const refinements = [];
    for (let test = 0; test < qualities.length; test++) {
      if (isBetter(qualities[test], counts[test])) {
        refinements.push({ parent, literal: { test, negated: false }, quality: qualities[test] });
      }
      if (this.tests[test].negatable && isBetter(total - qualities[test], count - counts[test])) {
        refinements.push({ parent, literal: { test, negated: true }, quality: total - qualities[test] });
      }
    }
    return refinements;
  }
}

/** 1 for each row that meets all the literals, and 0 for the rest. */
export function coveredRows(literals: Literal[], tests: Test[], rowCount: number): Float64Array {
  return literals.reduce<Float64Array>(
    (covered, literal) => narrowed(covered, literal, tests),
    new Float64Array(rowCount).fill(1),
  );
}

function narrowed(covered: Float64Array, { test, negated }: Literal, tests: Test[]): Float64Array {
  const result = negated ? covered.slice() : new Float64Array(covered.length);
  for (const i of tests[test].rows) result[i] = negated ? 0 : covered[i];
  return result;
}
