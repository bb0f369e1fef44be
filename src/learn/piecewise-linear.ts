// A function that is close to linear between jumps, as a binary tree of planes that grows from counterexamples.
// A point that the tree gets wrong is joined to one in the same leaf that it gets right. Bisection finds where the
// function leaves the leaf's plane, and the leaf is cut there. Leaves are convex, so that line stays inside.

/** A variable that is absent is 0. */
export type Point = ReadonlyMap<number, number>;

export interface Plane {
  intercept: number;
  slopes: Point;
}

/** One part of the function. It has no plane where the function has no value. */
export interface Piece {
  plane?: Plane;
}

/** The function jumps where this plane is 0. */
export interface Jump {
  plane: Plane;
}

/** The function to follow. Where it offers a choice, the first that suits is taken. */
export interface Surface<P extends Piece, J extends Jump> {
  valueAt(x: Point): number | undefined;
  piecesAt(x: Point): Iterable<P>;
  /** For two points that all but touch, with a jump between them. */
  jumpsBetween(a: Point, b: Point): Iterable<J>;
}

interface Leaf<P> {
  piece: P;
  /** A point in the leaf that its piece gets right. */
  anchor: Point;
}

interface Cut<P, J> {
  plane: Plane;
  /** Absent where the function bends and does not jump. */
  jump?: J;
  below: Branch<P, J>;
  above: Branch<P, J>;
}

interface Branch<P, J> {
  node: Leaf<P> | Cut<P, J>;
}

export const ORIGIN: Point = new Map();
const HALVINGS = 14;
/** A step of less than this part of the tolerance is the slope across the last interval. */
const LEAST_JUMP = 0.05;

export function heightOf({ intercept, slopes }: Plane, x: Point): number {
  let sum = intercept;
  for (const [variable, slope] of slopes) sum += slope * (x.get(variable) ?? 0);
  return sum;
}

export function planeThrough(x: Point, height: number, slopes: Point): Plane {
  return { intercept: height - heightOf({ intercept: 0, slopes }, x), slopes };
}

/** `a` times `ofA`, plus `b` times `ofB`. */
function combined(a: Point, ofA: number, b: Point, ofB: number): Point {
  const sum = new Map(Array.from(a, ([variable, value]) => [variable, value * ofA]));
  for (const [variable, value] of b) sum.set(variable, (sum.get(variable) ?? 0) + value * ofB);
  return sum;
}

const isAbove = (plane: Plane, x: Point): boolean => heightOf(plane, x) >= 0;
const separates = (plane: Plane, a: Point, b: Point): boolean => isAbove(plane, a) !== isAbove(plane, b);

/** Parts two pieces that hold at `a` and at `b`: where they meet, or parallel to that half way between the points. */
function bendBetween({ plane: atA }: Piece, a: Point, { plane: atB }: Piece, b: Point): Plane | undefined {
  if (!atA || !atB) return undefined;
  const slopes = combined(atB.slopes, 1, atA.slopes, -1);
  const meeting = { intercept: atB.intercept - atA.intercept, slopes };
  return separates(meeting, a, b) ? meeting : planeThrough(combined(a, 0.5, b, 0.5), 0, slopes);
}

/** Infinite between a value and none. */
export function gapBetween(a: number | undefined, b: number | undefined): number {
  return a === b ? 0 : Math.abs((a ?? Infinity) - (b ?? Infinity));
}

export class PiecewiseLinear<P extends Piece, J extends Jump> {
  readonly #surface: Surface<P, J>;
  readonly #tolerance: number;
  readonly #root: Branch<P, J>;
  readonly #cuts: Cut<P, J>[] = [];

  /** `first` is the piece at the origin, and stays so. */
  constructor(surface: Surface<P, J>, first: P, tolerance: number) {
    this.#surface = surface;
    this.#tolerance = tolerance;
    this.#root = { node: { piece: first, anchor: ORIGIN } };
  }

  get count(): number {
    return this.#cuts.length + 1;
  }

  /** The variables that have a say in which piece holds. */
  get deciding(): number[] {
    return [...new Set(this.#cuts.flatMap(({ plane }) => [...plane.slopes.keys()]))];
  }

  valueAt(x: Point): number | undefined {
    const { plane } = this.#find(x).leaf.piece;
    return plane && heightOf(plane, x);
  }

  fits(x: Point, value: number | undefined): boolean {
    return gapBetween(this.valueAt(x), value) <= this.#tolerance;
  }

  /** The piece that holds at a point, and the jumps that lie between the origin and it. */
  pieceAt(x: Point): { piece: P; crossed: J[] } {
    const { leaf, cuts } = this.#find(x);
    const crossed = cuts.flatMap(({ plane, jump }) => (jump && separates(plane, ORIGIN, x) ? [jump] : []));
    return { piece: leaf.piece, crossed };
  }

  /** Adds one piece on the way to a point that does not fit. False if no cut was found that would help. */
  growTowards(x: Point): boolean {
    const { branch, leaf } = this.#find(x);
    const [inside, outside] = this.#departure(leaf, x);
    const piece = this.#pieceFor(outside);
    if (!piece) return false;
    const step = gapBetween(this.#surface.valueAt(inside), this.#surface.valueAt(outside));
    const isBetween = (plane: Plane): boolean => separates(plane, leaf.anchor, x);
    const jumps = step > LEAST_JUMP * this.#tolerance ? this.#surface.jumpsBetween(inside, outside) : [];
    const jump = Iterator.from(jumps).find(({ plane }) => isBetween(plane));
    const plane = jump?.plane ?? bendBetween(leaf.piece, leaf.anchor, piece, outside);
    if (!plane || !isBetween(plane)) return false;

    // From an anchor on the cut itself, the next search could find the same jump again.
    const beyond = { piece, anchor: this.#holds(piece, x) ? x : outside };
    const [below, above] = isAbove(plane, x) ? [leaf, beyond] : [beyond, leaf];
    branch.node = { plane, jump, below: { node: below }, above: { node: above } };
    this.#cuts.push(branch.node);
    return true;
  }

  #find(x: Point): { branch: Branch<P, J>; leaf: Leaf<P>; cuts: Cut<P, J>[] } {
    const cuts: Cut<P, J>[] = [];
    let branch = this.#root;
    while (!("piece" in branch.node)) {
      cuts.push(branch.node);
      branch = isAbove(branch.node.plane, x) ? branch.node.above : branch.node.below;
    }
    return { branch, leaf: branch.node, cuts };
  }

  #holds({ plane }: P, x: Point, tolerance = this.#tolerance): boolean {
    return gapBetween(plane && heightOf(plane, x), this.#surface.valueAt(x)) <= tolerance;
  }

  /** Either side of a place between the anchor and `x` where the leaf's piece stops holding. */
  #departure({ piece, anchor }: Leaf<P>, x: Point): [Point, Point] {
    let [inside, outside] = [anchor, x];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = combined(inside, 0.5, outside, 0.5);
      if (this.#holds(piece, middle)) inside = middle;
      else outside = middle;
    }
    return [inside, outside];
  }

  /** One that only just holds would be left again at once. */
  #pieceFor(x: Point): P | undefined {
    return Iterator.from(this.#surface.piecesAt(x)).find((piece) =>
      this.#holds(piece, x, this.#tolerance / 2),
    );
  }
}
