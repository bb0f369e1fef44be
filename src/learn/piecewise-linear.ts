// A function that is close to linear between jumps, as a binary tree of planes that grows from counterexamples.
// A point that the tree gets wrong is joined to one in the same leaf that it gets right. Bisection finds where the
// function leaves the leaf's plane, and the leaf is cut there.

/** A variable that is absent is 0. */
export type Point = ReadonlyMap<number, number>;
/** Enough of a point to evaluate at, so its variables can be made when they are asked for. */
export type Place = Pick<Point, "get">;

export interface Plane {
  intercept: number;
  slopes: Point;
}

/** One part of the function. It has no plane where the function has no value. */
export interface Piece {
  plane?: Plane;
}

/** Parts all places in two. It may be curved. */
export interface Wall {
  sideOf(x: Place): boolean;
}

/** The function to follow, which jumps at walls of type `W`. */
export interface Surface<P extends Piece, W extends Wall> {
  valueAt(x: Point): number | undefined;
  /** The first that is close enough at `x` is taken. */
  piecesAt(x: Point): Iterable<P>;
  /** For two points that all but touch, with a jump between them. */
  wallBetween(a: Point, b: Point): W | undefined;
}

interface Leaf<P> {
  piece: P;
  /** A point in the leaf that its piece gets right. */
  anchor: Point;
}

interface Cut<P, W> {
  wall: Wall;
  /** The same wall, unless the function only bends there. */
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
/** A step of less than this part of the tolerance is only the slope across the last interval. */
const LEAST_JUMP = 0.05;

export function heightOf({ intercept, slopes }: Plane, x: Place): number {
  let sum = intercept;
  for (const [variable, slope] of slopes) sum += slope * (x.get(variable) ?? 0);
  return sum;
}

export function planeThrough(x: Point, height: number, slopes: Point): Plane {
  return { intercept: height - heightOf({ intercept: 0, slopes }, x), slopes };
}

/** Infinite between a value and none. */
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

/** Parts two pieces that hold at `a` and at `b`: where they meet, or parallel to that half way between the points. */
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

  /** One that only just holds would be left again at once. */
  #pieceFor(x: Point, value: number | undefined): P | undefined {
    const pieces = Iterator.from(this.#surface.piecesAt(x));
    return pieces.find((piece) => this.#holds(piece, x, value, this.#tolerance / 2));
  }
}
