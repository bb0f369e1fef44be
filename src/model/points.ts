/** SVG stays quick up to about this many points. */
const MOST_POINTS = 6000;
const BINS_ACROSS = 90;

export function extent(values: number[]): [number, number] {
  return values.reduce<[number, number]>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}

/** Of a large cloud, one point for each bin of a fine grid: its outline and its outliers all stay. */
export function binned<Point extends { x: number; y: number }>(points: Point[], most = MOST_POINTS): Point[] {
  if (points.length <= most) return points;

  const binOf = (values: number[]): ((value: number) => number) => {
    const [low, high] = extent(values);
    return (value) => Math.round(((value - low) / (high - low || 1)) * BINS_ACROSS);
  };
  const [column, row] = [binOf(points.map(({ x }) => x)), binOf(points.map(({ y }) => y))];
  return [...new Map(points.map((point) => [`${column(point.x)} ${row(point.y)}`, point])).values()];
}

export function binnedNote(points: unknown[], most = MOST_POINTS): string {
  return points.length > most ? " Points that overlap are drawn as one." : "";
}
