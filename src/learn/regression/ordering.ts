import { SparseMatrix } from "./matrix.ts";

/** The order in which a Cholesky factorisation takes its variables, and the factor's non-zeros. */
export interface Elimination {
  order: Int32Array;
  stepOf: Int32Array;
  /** The column of each step holds the variables `row[start[step]]` onwards, in order of elimination. */
  start: Int32Array;
  row: Int32Array;
}

/** Hands out the variable of least degree. A changed degree is pushed again, and stale entries skipped. */
class DegreeQueue {
  readonly degree: Int32Array;
  private readonly buckets: number[][];
  private least = 0;

  constructor(count: number) {
    this.degree = new Int32Array(count).fill(-1);
    this.buckets = Array.from({ length: count + 1 }, () => []);
  }

  set(variable: number, degree: number): void {
    if (this.degree[variable] === degree) return;
    this.degree[variable] = degree;
    this.buckets[degree].push(variable);
    this.least = Math.min(this.least, degree);
  }

  take(): number {
    for (;;) {
      const variable = this.buckets[this.least].pop();
      if (variable === undefined) this.least++;
      else if (this.degree[variable] === this.least) {
        this.degree[variable] = -1;
        return variable;
      }
    }
  }
}

/** A graph kept as its cliques, so that eliminating a variable only merges the cliques that hold it. */
class CliqueGraph {
  /** Clique c is `members[start[c]]` up to `start[c + 1]`. Each elimination adds one at the end. */
  readonly start: Int32Array;
  members: Int32Array;
  private cliqueCount: number;
  /** The live cliques of variable v are `cliques[first[v]]` up to `end[v]`. The list never grows. */
  private readonly cliques: Int32Array;
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  /** For a live clique, how many of its members lie outside the newest clique; -1 once it is merged. */
  private readonly outside: Int32Array;
  private readonly countedFor: Int32Array;
  private readonly seenIn: Int32Array;
  private search = 0;

  constructor(rows: SparseMatrix, columns: SparseMatrix) {
    const most = rows.rowCount + columns.rowCount;
    this.cliqueCount = rows.rowCount;
    this.start = new Int32Array(most + 1);
    this.start.set(rows.start);
    this.members = new Int32Array(4 * rows.index.length + columns.rowCount);
    this.members.set(rows.index);
    this.cliques = columns.index.slice();
    this.first = columns.start;
    this.end = columns.start.slice(1);
    this.outside = new Int32Array(most);
    this.countedFor = new Int32Array(most).fill(-1);
    this.seenIn = new Int32Array(columns.rowCount);
  }

  /** Counts a variable's neighbours, and lists them in the place of the next clique. */
  gather(variable: number): number {
    const { start, cliques, seenIn } = this;
    const from = start[this.cliqueCount];
    if (from + seenIn.length > this.members.length) {
      const larger = new Int32Array(2 * this.members.length);
      larger.set(this.members);
      this.members = larger;
    }
    const { members } = this;
    const search = ++this.search;
    let to = from;
    seenIn[variable] = search;
    for (let at = this.first[variable]; at < this.end[variable]; at++) {
      for (let k = start[cliques[at]], stop = start[cliques[at] + 1]; k < stop; k++) {
        if (seenIn[members[k]] === search) continue;
        seenIn[members[k]] = search;
        members[to++] = members[k];
      }
    }
    return to - from;
  }

  /**
   * Makes a clique of the pivot's neighbours, and returns its size. For each neighbour, `onJoin` gets an upper
   * bound on the number of its neighbours outside the clique, and the number inside.
   */
  eliminate(pivot: number, onJoin: (variable: number, outside: number, inside: number) => void): number {
    const size = this.gather(pivot);
    const { start, members } = this;
    const merged = this.cliqueCount++;
    start[merged + 1] = start[merged] + size;
    for (let at = this.first[pivot]; at < this.end[pivot]; at++) this.outside[this.cliques[at]] = -1;
    for (let k = start[merged]; k < start[merged + 1]; k++) this.countInside(members[k], merged);
    for (let k = start[merged]; k < start[merged + 1]; k++)
      onJoin(members[k], this.join(members[k], merged), size - 1);
    return size;
  }

  private countInside(variable: number, merged: number): void {
    const { start, cliques, outside, countedFor } = this;
    for (let at = this.first[variable], stop = this.end[variable]; at < stop; at++) {
      const c = cliques[at];
      if (outside[c] < 0) continue;
      outside[c] = (countedFor[c] === merged ? outside[c] : start[c + 1] - start[c]) - 1;
      countedFor[c] = merged;
    }
  }

  /**
   * Replaces those of the variable's cliques that lie within `merged` by `merged` itself. Returns how many members
   * its other cliques have outside `merged`, summed over those cliques.
   */
  private join(variable: number, merged: number): number {
    const { cliques, outside } = this;
    let kept = this.first[variable];
    let bound = 0;
    for (let at = kept, stop = this.end[variable]; at < stop; at++) {
      if (outside[cliques[at]] <= 0) continue;
      bound += outside[cliques[at]];
      cliques[kept++] = cliques[at];
    }
    cliques[kept] = merged;
    this.end[variable] = kept + 1;
    return bound;
  }
}

/** Undefined where the factorisation would take more than `mostWork` multiplications. */
function minimumDegreeOrder(
  rows: SparseMatrix,
  columns: SparseMatrix,
  mostWork: number,
): Int32Array | undefined {
  const count = columns.rowCount;
  const graph = new CliqueGraph(rows, columns);
  const queue = new DegreeQueue(count);
  for (let variable = 0; variable < count; variable++) queue.set(variable, graph.gather(variable));

  const order = new Int32Array(count);
  for (let step = 0, work = 0; step < count; step++) {
    order[step] = queue.take();
    const size = graph.eliminate(order[step], (variable, outside, inside) =>
      queue.set(variable, Math.min(inside + Math.min(outside, queue.degree[variable] - 1), count - step - 2)),
    );
    work += size ** 2 / 2;
    if (work + size ** 3 / 6 > mostWork) return undefined;
  }
  return order;
}

/**
 * The factor's non-zeros for an order. A step's column joins the rows of Z that begin there with the columns of its
 * children in the elimination tree (Liu, "The Role of Elimination Trees in Sparse Factorization", 1990).
 */
function eliminationIn(order: Int32Array, rows: SparseMatrix): Elimination {
  const stepOf = new Int32Array(order.length);
  order.forEach((variable, step) => (stepOf[variable] = step));
  const waiting = Array.from(order, (): Int32Array[] => []);
  const steps = rows.index.map((variable) => stepOf[variable]);
  for (let i = 0; i < rows.rowCount; i++) {
    const own = steps.subarray(rows.start[i], rows.start[i + 1]).sort();
    if (own.length > 0) waiting[own[0]].push(own);
  }

  const [start, seenAt] = [new Int32Array(order.length + 1), new Int32Array(order.length).fill(-1)];
  const found = new Int32Array(order.length);
  const columns = waiting.map((parts, step) => {
    let count = 0;
    for (const part of parts) {
      for (let k = 1; k < part.length; k++) {
        if (seenAt[part[k]] !== step) found[count++] = part[k];
        seenAt[part[k]] = step;
      }
    }
    const column = parts.length === 1 ? parts[0].subarray(1) : found.slice(0, count).sort();
    if (count > 0) waiting[column[0]].push(column);
    start[step + 1] = start[step] + count;
    return column;
  });
  const row = new Int32Array(start[order.length]);
  columns.forEach((column, step) => {
    for (let k = 0; k < column.length; k++) row[start[step] + k] = order[column[k]];
  });
  return { order, stepOf, start, row };
}

/**
 * Orders the variables of Z'Z, given Z by rows and by columns, so that its factor stays sparse. It gives up where
 * the factorisation would take more than `mostWork` multiplications. The last `denseCount` columns stay last, since
 * computing their degrees would take most of the time and they would come last anyway.
 *
 * See Amestoy, Davis and Duff, "An Approximate Minimum Degree Ordering Algorithm", 1996.
 */
export function minimumDegree(
  rows: SparseMatrix,
  columns: SparseMatrix,
  mostWork: number,
  denseCount = 0,
): Elimination | undefined {
  const { start, index, value, rowCount: count } = columns;
  const end = start[count - denseCount];
  const sparse = new SparseMatrix(
    start.subarray(0, count - denseCount + 1),
    index.subarray(0, end),
    value.subarray(0, end),
    rows.rowCount,
  );
  const first = minimumDegreeOrder(denseCount > 0 ? sparse.transposed() : rows, sparse, mostWork);
  return (
    first &&
    eliminationIn(
      Int32Array.from({ length: count }, (_, step) => first[step] ?? step),
      rows,
    )
  );
}
