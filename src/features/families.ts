import type { Path } from "../model/design.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Die } from "../model/silicon.ts";
import { cell } from "./cell.ts";
import { clock } from "./clock.ts";
import { die, lot, wafer } from "./die.ts";
import type { CauseFamily, FeatureFamily } from "./family.ts";
import { instance } from "./instance.ts";
import { coupling, wire } from "./interconnect.ts";
import { layer } from "./layer.ts";
import { load } from "./load.ts";
import { location, span } from "./location.ts";
import { margin } from "./margin.ts";
import { mis } from "./mis.ts";
import { pair } from "./pair.ts";
import { metal, via } from "./routing.ts";
import { setup } from "./setup.ts";
import { user } from "./user.ts";
import { vt } from "./vt.ts";
import { wireCapacitance } from "./wire-capacitance.ts";

export const FAMILIES: FeatureFamily[] = [
  cell,
  load,
  vt,
  metal,
  via,
  location,
  span,
  wire,
  coupling,
  clock,
  mis,
  margin,
  user,
  die,
  wafer,
  lot,
];

/** The search for causes also takes families that are too many or too fine for the SVR's ranking. */
export const CAUSE_FAMILIES: FeatureFamily[] = [...FAMILIES, pair, instance, layer, wireCapacitance, setup];

export function familyOf(featureId: string): FeatureFamily | undefined {
  const [id] = featureId.split(":", 1);
  return CAUSE_FAMILIES.find((family) => family.id === id);
}

/** The family of a cause, which is never about dies. */
export function causeFamilyOf(featureId: string): CauseFamily {
  return familyOf(featureId) as CauseFamily;
}

/** The families that describe a path: all of them, or those asked for. */
export function pathFamilies(features?: string[]): CauseFamily[] {
  const known = CAUSE_FAMILIES.map(({ id }) => id);
  const stranger = features?.find((id) => !known.includes(id));
  if (stranger !== undefined) {
    throw new InputError({
      code: "features.unknown",
      message: `There is no feature type "${stranger}".`,
      hint: `The types are ${known.join(", ")}.`,
    });
  }
  return CAUSE_FAMILIES.filter((family) => family.level !== "die").filter(
    ({ id }) => !features || features.includes(id),
  );
}

/** A path's features in one family: counts of stages, or real values. */
export function encode(family: CauseFamily, path: Path): Map<string, number> {
  if (family.level === "path") return new Map(Object.entries(family.valuesOf(path)));
  const counts = new Map<string, number>();
  path.stages.forEach((stage, i) => {
    const id = family.classOf(stage, path.stages[i - 1]);
    if (id !== undefined) counts.set(id, (counts.get(id) ?? 0) + 1);
  });
  return counts;
}

/** Whether the family has anything to say here: one that is absent or constant can explain nothing. */
export function isAvailable(family: FeatureFamily, paths: Path[], dies: Die[]): boolean {
  if (family.level === "die") return new Set(dies.flatMap((one) => family.categoryOf(one) ?? [])).size > 1;
  const firstSeen = new Map<string, number>();
  return paths.some((path) =>
    encode(family, path)
      .entries()
      .some(([id, value]) => {
        if (family.level === "stage") return true;
        if (!firstSeen.has(id)) firstSeen.set(id, value);
        return Math.abs(value - firstSeen.get(id)!) > 1e-9 * Math.abs(value);
      }),
  );
}
