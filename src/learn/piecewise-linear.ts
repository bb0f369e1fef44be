// Approximates a function that is close to linear between jumps, by a binary tree with a plane in each leaf. The
// tree grows from the points that it gets wrong. Bisection between such a point and a correct one in the same leaf
// finds where the function departs from the leaf's plane, and the leaf is split there.

/** A variable that is absent is 0. */
export type Point = ReadonlyMap<number, number>;
/** A point that only has to give one variable at a time, so that its variables can be computed on demand. */
export type Place = Pick<Point, "get">;

export interface Plane {
  intercept: number;
  slopes: Point;
}

/** One part of the function. It has no plane where the function has no value. */
export interface Piece {
  plane?: Plane;
}

/** A boundary that divides the space in two. It may be curved. */
export interface Wall {
  sideOf(x: Place): boolean;
}

/** The function to follow, which jumps at walls of type `W`. */
export interface Surface<P extends Piece, W extends Wall> {
  valueAt(x: Point): number | undefined;
  /** The pieces that may hold at `x`. The first one that is close enough there is taken. */
  piecesAt(x: Point): Iterable<P>;
  /** The boundary between two very close points that have a jump between them. */
  wallBetween(a: Point, b: Point): W | undefined;
}

interface Leaf<P> {
  piece: P;
  /** A point in the leaf that its piece gets right. */
  anchor: Point;
}

interface Cut<P, W> {
  wall: Wall;
  /** The same as `wall` where the function jumps there, and absent where only its slope changes. */
  jump?: W;
  originSide: boolean;
  near: Branch<P, W>;
  far: Branch<P, W>;
}

interface Branch<P, W> {
  node: Leaf<P> | Cut<P, W>;
}

export const ORIGIN: Point = new Map();
const HALVINGS = 14;
/** A step below this share of the tolerance is no jump: the slope over the last bisection interval explains it. */
const LEAST_JUMP = 0.05;

export function heightOf({ intercept, slopes }: Plane, x: Place): number {
  let sum = intercept;
  for (const [variable, slope] of slopes) sum += slope * (x.get(variable) ?? 0);
  return sum;
}

export function planeThrough(x: Point, height: number, slopes: Point): Plane {
  return { intercept: height - heightOf({ intercept: 0, slopes }, x), slopes };
}

/** The difference between two values. It is infinite where only one of them exists. */
export function gapBetween(a: number | undefined, b: number | undefined): number {
  return a === b ? 0 : Math.abs((a ?? Infinity) - (b ?? Infinity));
}

const valueOf = ({ plane }: Piece, x: Place): number | undefined => plane && heightOf(plane, x);

function weightedSum(a: Point, ofA: number, b: Point, ofB: number): Point {
  const sum = new Map<number, number>();
  for (const [variable, value] of a) sum.set(variable, value * ofA);
  for (const [variable, value] of b) sum.set(variable, (sum.get(variable) ?? 0) + value * ofB);
  return sum;
}

const midway = (a: Point, b: Point): Point => weightedSum(a, 0.5, b, 0.5);
const wallAt = (plane: Plane): Wall => ({ sideOf: (x) => heightOf(plane, x) >= 0 });
const separates = (wall: Wall, a: Point, b: Point): boolean => wall.sideOf(a) !== wall.sideOf(b);

/**
 * The boundary between two pieces that hold at `a` and at `b`. It is where their planes meet, or else parallel to
 * that and half way between the points.
 */
function bendBetween({ plane: atA }: Piece, a: Point, { plane: atB }: Piece, b: Point): Wall | undefined {
  if (!atA || !atB) return undefined;
  const slopes = weightedSum(atB.slopes, 1, atA.slopes, -1);
  const meeting = wallAt({ intercept: atB.intercept - atA.intercept, slopes });
  return separates(meeting, a, b) ? meeting : wallAt(planeThrough(midway(a, b), 0, slopes));
}

export class PiecewiseLinear<P extends Piece, W extends Wall> {
  readonly #surface: Surface<P, W>;
  readonly #tolerance: number;
  readonly #root: Branch<P, W>;
  #count = 1;

  /** `first` is the piece at the origin. */
  constructor(surface: Surface<P, W>, first: P, tolerance: number) {
    this.#surface = surface;
    this.#tolerance = tolerance;
    this.#root = { node: { piece: first, anchor: ORIGIN } };
  }

  get count(): number {
    return this.#count;
  }

  valueAt(x: Place): number | undefined {
    return valueOf(this.#find(x).leaf.piece, x);
  }

  fits(x: Place, value: number | undefined): boolean {
    return this.#holds(this.#find(x).leaf.piece, x, value);
  }

  /** The piece that holds at a place, and the jumps that lie between the origin and it. */
  pieceAt(x: Place): { piece: P; crossed: W[] } {
    const { leaf, crossed } = this.#find(x);
    return { piece: leaf.piece, crossed };
  }

  /** Adds one piece on the way to a point that does not fit. False if no cut was found that would help. */
  growTowards(x: Point, value: number | undefined): boolean {
    const { branch, leaf } = this.#find(x);
    const [inside, outside] = this.#departure(leaf, x);
    const valueOutside = this.#surface.valueAt(outside);
    const piece = this.#pieceFor(outside, valueOutside);
    if (!piece) return false;
    const step = gapBetween(this.#surface.valueAt(inside), valueOutside);
    const jump = step > LEAST_JUMP * this.#tolerance ? this.#surface.wallBetween(inside, outside) : undefined;
    const wall = jump ?? bendBetween(leaf.piece, leaf.anchor, piece, outside);
    if (!wall || !separates(wall, leaf.anchor, x)) return false;

    // From an anchor on the wall itself, the next search could find the same jump again.
    const beyond = { piece, anchor: this.#holds(piece, x, value) ? x : outside };
    const [near, far] = separates(wall, ORIGIN, x) ? [leaf, beyond] : [beyond, leaf];
    branch.node = { wall, jump, originSide: wall.sideOf(ORIGIN), near: { node: near }, far: { node: far } };
    this.#count++;
    return true;
  }

  #find(x: Place): { branch: Branch<P, W>; leaf: Leaf<P>; crossed: W[] } {
    const crossed: W[] = [];
    let branch = this.#root;
    while (!("piece" in branch.node)) {
      const { wall, jump, originSide, near, far } = branch.node;
      branch = wall.sideOf(x) === originSide ? near : far;
      if (jump && branch === far) crossed.push(jump);
    }
    return { branch, leaf: branch.node, crossed };
  }

  #holds(piece: P, x: Place, value: number | undefined, tolerance = this.#tolerance): boolean {
    return gapBetween(valueOf(piece, x), value) <= tolerance;
  }

  /** Either side of a place between the anchor and `x` where the leaf's piece stops holding. */
  #departure({ piece, anchor }: Leaf<P>, x: Point): [Point, Point] {
    let [inside, outside] = [anchor, x];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = midway(inside, outside);
      if (this.#holds(piece, middle, this.#surface.valueAt(middle))) inside = middle;
      else outside = middle;
    }
    return [inside, outside];
  }

  /** A piece that holds at `x` within half the tolerance. One that barely holds would fail at the next point. */
  #pieceFor(x: Point, value: number | undefined): P | undefined {
    const pieces = Iterator.from(this.#surface.piecesAt(x));
    return pieces.find((piece) => this.#holds(piece, x, value, this.#tolerance / 2));
  }
}
