import type { Data } from "plotly.js";
import type { Plot } from "../../src/model/plot.ts";
import { isInPicoseconds, PICOSECONDS, retitled, timeScaleOf } from "../../src/model/time-scale.ts";

/**
 * The same plot, with an axis in "(ps)" shown in a larger unit where that suits its values. `psPerUnit` turns
 * a position on that axis back into the caller's own.
 */
export function withSuitableUnit(plot: Plot, axis: "x" | "y"): { plot: Plot; psPerUnit: number } {
  const { title, range } = plot[axis];
  const valuesOf = (trace: Data): number[] => (trace as Record<string, number[]>)[axis] ?? [];
  // Shapes, error bars and the bases of bars are positions too, so a plot that has them is left as it is.
  const isSimple =
    !plot.layout?.shapes && plot.traces.every((trace) => !(`error_${axis}` in trace || "base" in trace));
  const scale =
    isInPicoseconds(title) && isSimple
      ? timeScaleOf(plot.traces.flatMap(valuesOf).filter(Number.isFinite))
      : PICOSECONDS;
  if (scale === PICOSECONDS) return { plot, psPerUnit: 1 };
  const scaled = (values: number[]): number[] => values.map((ps) => ps && ps / scale.psPerUnit);
  return {
    plot: {
      ...plot,
      [axis]: { ...plot[axis], title: retitled(title, scale), range: range && scaled(range as number[]) },
      traces: plot.traces.map((trace) => ({ ...trace, [axis]: scaled(valuesOf(trace)) })),
    },
    psPerUnit: scale.psPerUnit,
  };
}
