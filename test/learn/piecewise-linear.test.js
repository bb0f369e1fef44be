import { expect, it } from "vitest";
import { gapBetween, heightOf, ORIGIN, PiecewiseLinear } from "../../src/learn/piecewise-linear.ts";
import { Random } from "../../src/learn/random.ts";

const plane = (intercept, ...slopes) => ({ intercept, slopes: new Map(slopes.entries()) });
const point = (...values) => new Map(values.entries());
const TOLERANCE = 0.1;

/** `planeAt` gives the plane that holds at a point, if any, and `walls` are where that jumps. */
function grown(planeAt, walls) {
  const surface = {
    valueAt: (x) => planeAt(x) && heightOf(planeAt(x), x),
    piecesAt: (x) => [{ plane: planeAt(x) }],
    wallBetween: (a, b) => walls.find((wall) => wall.sideOf(a) !== wall.sideOf(b)),
  };
  const model = new PiecewiseLinear(surface, { plane: planeAt(ORIGIN) }, TOLERANCE);
  const random = new Random(1);
  const draws = (count, sigma) =>
    Array.from({ length: count }, () => point(...[0, 1, 2].map(() => random.normal(0, sigma))));
  for (const x of draws(500, 1.5))
    while (!model.fits(x, surface.valueAt(x)) && model.growTowards(x, surface.valueAt(x)));
  const worst = Math.max(...draws(2000, 1).map((x) => gapBetween(model.valueAt(x), surface.valueAt(x))));
  return { model, worst };
}

it("stays one plane for a linear function", () => {
  const { model, worst } = grown(() => plane(5, 1, 2, 3), []);
  expect([model.count, worst]).toEqual([1, 0]);
});

it("follows a jump that needs two walls crossed, one of them curved, and a part with no value", () => {
  const walls = [(a) => a > 0.5, (a, b) => b > 1 - a - a ** 2 / 10, (a, b, c) => c < -1].map((isPast) => ({
    sideOf: (x) => isPast(...[0, 1, 2].map((i) => x.get(i) ?? 0)),
  }));
  const { model, worst } = grown((x) => {
    const [first, second, third] = walls.map((wall) => wall.sideOf(x));
    if (third) return undefined;
    return first && second ? plane(40, 0, 2) : plane(5, 1, 2, 3);
  }, walls);
  expect(worst).toBe(0);
  const { crossed } = model.pieceAt(point(2, 2, 0));
  expect(new Set(crossed)).toEqual(new Set(walls.slice(0, 2)));
  expect(model.valueAt(point(0, 0, -2))).toBeUndefined();
});

it("cuts a bend where its planes meet", () => {
  const planes = [plane(1, 1), plane(0, 0, 1)];
  const { model, worst } = grown((x) => planes[+(heightOf(planes[1], x) > heightOf(planes[0], x))], []);
  expect([model.count, worst, model.pieceAt(point(0, 5)).crossed]).toEqual([2, 0, []]);
});

it("keeps a curve within its tolerance", () => {
  const { worst } = grown((x) => plane(-((x.get(0) ?? 0) ** 2), 2 * (x.get(0) ?? 0)), []);
  expect(worst).toBeLessThanOrEqual(TOLERANCE);
});
