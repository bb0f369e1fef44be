import type { Recipe } from "../../model/recipe.ts";
import type { Quantity } from "../../model/silicon.ts";
import { isFrequencyUnit, quantityOf, readUnit, wordsOf, type MeasureUnit } from "../tester-units.ts";
import { seriesName, type Series } from "./catalog.ts";

/** What had to be assumed about a test, as the end of a sentence about such tests. */
const ASSUMED = {
  period: "no quantity is named, so the times were taken as minimum clock periods",
  unitInName: "no unit is given, so the one that ends the name was taken",
  baseUnit: "the unit has a prefix, but scale and size show the results to be in seconds or hertz",
};

export interface Meaning {
  unit: MeasureUnit;
  quantity: Quantity;
  assumed: string[];
}

const DISPLAY_SCALES: Partial<Record<MeasureUnit, number>> = {
  fs: 15,
  ps: 12,
  ns: 9,
  us: 6,
  mhz: -6,
  ghz: -9,
};

/** Some testers write the display unit, such as `ns`, beside a result that is in seconds as it should be. */
function isDisplayUnit(unit: MeasureUnit, displayScale: number | undefined, sample: number): boolean {
  if (displayScale === undefined || DISPLAY_SCALES[unit] !== displayScale) return false;
  return isFrequencyUnit(unit) ? sample > 1e5 : Math.abs(sample) < 1e-4;
}

function ownUnit(series: Series, sample: number, assumed: string[]): MeasureUnit | undefined {
  const { unit: spelling, name, displayScale } = series.test;
  if (spelling === "") {
    const last = wordsOf(name).at(-1) ?? "";
    assumed.push(ASSUMED.unitInName);
    return /^([pn]s|[kmg]?hz)$/.test(last) ? readUnit(last) : undefined;
  }
  const unit = readUnit(spelling);
  if (!unit || !isDisplayUnit(unit, displayScale, sample)) return unit;
  assumed.push(ASSUMED.baseUnit);
  return isFrequencyUnit(unit) ? "hz" : "s";
}

/**
 * What a series measures, or nothing where that is not a time or a frequency. `sample` is one of its
 * results. A recipe's column rules apply to tests by name.
 */
export function meaningOf(series: Series, sample: number, recipe: Recipe): Meaning | undefined {
  const name = seriesName(series);
  const rule = recipe.columns?.find(({ header }) => header.toLowerCase() === name.toLowerCase());
  if (rule?.role === "ignored") return undefined;
  const mayBeTiming = series.test.unit === "" || readUnit(series.test.unit) !== undefined;
  const assumed: string[] = [];
  const unit =
    readUnit(rule?.unit ?? "") ??
    (mayBeTiming ? (recipe.unit ?? ownUnit(series, sample, assumed)) : undefined);
  if (!unit) return undefined;
  const quantity = isFrequencyUnit(unit)
    ? "frequency"
    : (rule?.quantity ?? recipe.quantity ?? quantityOf(name));
  if (!quantity) assumed.push(ASSUMED.period);
  return { unit, quantity: !quantity || quantity === "frequency" ? "period" : quantity, assumed };
}
