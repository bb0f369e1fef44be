import { cell } from "../../features/cell.ts";
import { CAUSE_FAMILIES } from "../../features/families.ts";
import type { PathFamily, StageFamily } from "../../features/family.ts";
import { classColumns } from "../../features/stage-classes.ts";
import { criticalT } from "../../learn/regression/distributions.ts";
import { RowsByKey } from "../../learn/regression/matrix.ts";
import { EMPTY, toSparse, type SparseVector } from "../../learn/regression/sparse.ts";
import { mean } from "../../learn/statistics.ts";
import type { DesignStage, Path } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import { regionSuspects } from "./region-suspects.ts";
import { valueCount, type PathSet, type Study } from "./study.ts";
import { LEAST_SUPPORT, type Exposer, type Suspect } from "./suspect.ts";

/** The chance that pure noise gives any significant cause at all. */
const FALSE_ALARM = 0.01;
/** The cell family gets this many shares of that chance, and every other family one. */
const CELL_SHARES = 5;
/** What a cell that is off by a flat delay must add to its z. */
const FLAT_HANDICAP = 0.8;

/** The families whose values are delays, and the sign with which each enters the prediction. */
const DELAY_SIGNS = new Map(Object.entries({ wire: 1, layer: 1, coupling: 1, margin: 1, clock: -1 }));
/** The stage families that are about the net as well as the cell. */
const ROUTING = ["metal", "via"];

export type Family = StageFamily | PathFamily;

/** The families that describe a path: all of them, or those asked for. */
export function pathFamilies(features?: string[]): Family[] {
  const known = CAUSE_FAMILIES.map(({ id }) => id);
  const stranger = features?.find((id) => !known.includes(id));
  if (stranger !== undefined) {
    throw new InputError({
      code: "features.unknown",
      message: `There is no feature family "${stranger}".`,
      hint: `The families are ${known.join(", ")}.`,
    });
  }
  return CAUSE_FAMILIES.filter((family) => family.level !== "die").filter(
    ({ id }) => !features || features.includes(id),
  );
}

/**
 * Every suspect, with a threshold that corrects for their number family by family. So a library cell needs
 * less evidence than one instance among thousands, and is preferred where both fit alike.
 */
export function lineUp(study: Study, families: Family[]): Suspect[] {
  const groups = families
    .map((family) =>
      suspectsOf(family, study).filter(
        ({ column }) => column.index.length >= LEAST_SUPPORT && column.value.some((ps) => ps !== 0),
      ),
    )
    .filter((group) => group.length > 0);
  const sharesOf = ([{ family }]: Suspect[]): number => (family === "cell" ? CELL_SHARES : 1);
  const shares = groups.reduce((sum, group) => sum + sharesOf(group), 0);
  const freedom = valueCount(study) - study.problem.fixed.length - 1;
  for (const group of groups) {
    const threshold = criticalT((FALSE_ALARM * sharesOf(group)) / shares / group.length, freedom);
    for (const suspect of group) {
      suspect.threshold = threshold;
      // A library with several wrong cells probably has more. Elsewhere a run of finds may be one misfit.
      if (suspect.family === "cell") suspect.kind = "cell";
    }
  }
  const suspects = groups.flat();
  demoteLoneGates(suspects, study);
  return [...suspects, ...flatTwins(suspects, study)];
}

/**
 * A cell may be off by so many picoseconds whatever its load, rather than by a share. Forcing a share on it
 * would leave a misfit at every instance. The share is the usual case, so this has to fit clearly better.
 */
function flatTwins(suspects: Suspect[], study: Study): Suspect[] {
  const cells = suspects.filter(({ kind }) => kind === "cell");
  if (cells.length === 0) return [];
  const countsById = classColumns(cell, study.paths, () => 1);
  const meansPs = new Map(cells.map(({ id, column }) => [id, total(column) / total(countsById.get(id)!)]));
  const scaled = (id: string, { index, value }: SparseVector): SparseVector => ({
    index,
    value: value.map((count) => count * meansPs.get(id)!),
  });
  const exposer: Exposer = (twins, { paths }) => {
    const counts = classColumns(cell, paths, () => 1);
    return twins.map(({ id }) => scaled(id, counts.get(id) ?? EMPTY));
  };
  return cells.map((suspect) => ({
    ...suspect,
    flat: true,
    column: scaled(suspect.id, countsById.get(suspect.id)!),
    threshold: suspect.threshold + FLAT_HANDICAP,
    exposer,
    stagePs: (stage, driver) => (suspect.stagePs!(stage, driver) === 0 ? 0 : meansPs.get(suspect.id)!),
  }));
}

function total({ value }: SparseVector): number {
  return value.reduce((sum, one) => sum + one, 0);
}

/** One gate is no evidence about its kind, so a class that has only one ranks just behind the instance. */
function demoteLoneGates(suspects: Suspect[], { paths }: Study): void {
  const instanceThreshold = suspects.find(({ family }) => family === "instance")?.threshold;
  for (const suspect of instanceThreshold ? suspects : []) {
    const { family, column, region, stagePs } = suspect;
    if (!stagePs || region || family === "instance") continue;
    let gate: string | undefined;
    const isLone = column.index.every((row) =>
      paths[row].stages.every(
        (stage, s, stages) =>
          stagePs(stage, stages[s - 1]) === 0 || stage.instance === (gate ??= stage.instance),
      ),
    );
    if (!isLone) continue;
    suspect.threshold = instanceThreshold! + (family === "cell" ? 0.2 : 0.4);
    suspect.kind = undefined;
  }
}

function suspectsOf(family: Family, study: Study): Suspect[] {
  if (family.level === "stage") return stageSuspects(family, study);
  if (family.id === "location") return regionSuspects(study);
  const sign = DELAY_SIGNS.get(family.id);
  return sign === undefined ? valueSuspects(family, study) : delaySuspects(family, sign, study);
}

/** A suspect for each of the columns, by id, that `columnsOn` gives with enough support. */
function suspectsFrom(
  family: string,
  { paths }: PathSet,
  columnsOn: (paths: Path[], leastPaths: number) => Map<string, SparseVector>,
): Suspect[] {
  const exposer: Exposer = (suspects, others) => {
    const columns = columnsOn(others.paths, 1);
    return suspects.map(({ id }) => columns.get(id));
  };
  return Array.from(columnsOn(paths, LEAST_SUPPORT), ([id, column]) => ({
    id,
    key: id,
    family,
    column,
    threshold: 0,
    exposer,
  }));
}

function stageSuspects(family: StageFamily, study: Study): Suspect[] {
  const wireShare = ROUTING.includes(family.id) ? 1 : 0;
  const delayPs = ({ cellPs, wirePs = 0 }: DesignStage): number => cellPs + wireShare * wirePs;
  const suspects = suspectsFrom(family.id, study, (paths, least) =>
    classColumns(family, paths, delayPs, least),
  );
  for (const suspect of suspects) {
    suspect.stagePs = (stage, driver) => (family.classOf(stage, driver) === suspect.id ? delayPs(stage) : 0);
  }
  return suspects;
}

function delaySuspects(family: PathFamily, sign: number, study: Study): Suspect[] {
  return suspectsFrom(family.id, study, (paths, least) => {
    const columns = new RowsByKey<string>();
    paths.forEach((path, i) => {
      for (const [id, delayPs] of Object.entries(family.valuesOf(path))) columns.add(id, i, sign * delayPs);
    });
    return columns.vectors(least);
  });
}

/**
 * A value such as droop may add the same delay to every path, or slow each in proportion. Both are tried.
 * It is counted from its least value, and a path without one is taken to be average.
 */
function valueSuspects(family: PathFamily, study: Study): Suspect[] {
  const exposer: Exposer = (suspects, { paths, predictedPs }) => {
    const values = paths.map((path) => family.valuesOf(path));
    return suspects.map(({ id, value }) =>
      toSparse(predictedPs.map((ps, i) => value!.exposurePs(values[i][id], ps))),
    );
  };
  const entries = study.paths.flatMap((path) => Object.entries(family.valuesOf(path)));
  const drafts = [...Map.groupBy(entries, ([id]) => id)].flatMap(([id, known]) => {
    const sorted = Float64Array.from(known, ([, value]) => value).sort();
    const [least, range, average] = [sorted[0], sorted.at(-1)! - sorted[0], mean(sorted)];
    if (!(range > 0)) return [];
    const step = 10 ** Math.floor(Math.log10(range));
    return [false, true].map((proportional) => {
      const exposurePs = (value: number | undefined, predictedPs: number): number =>
        (((value ?? average) - least) / step) * (proportional ? predictedPs : study.typicalPs);
      const value = { step, unit: family.id === "span" ? " µm" : "", exposurePs };
      return { id, key: id, family: family.id, column: EMPTY, threshold: 0, exposer, value };
    });
  });
  return exposer(drafts, study).map((column, k) => ({ ...drafts[k], column: column! }));
}
