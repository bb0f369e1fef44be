/** How a table or a test says which path it means. `analyses/join.ts` resolves it. */
export interface PathReference {
  /** A path name, a path number, or a test name. Empty where only the two ends are given. */
  label: string;
  /** The tester's own test number, which need not be a path number. */
  testNumber?: number;
  startpoint?: string;
  endpoint?: string;
}

/** What a stored value means. A frequency is stored as its period. */
export type Quantity = "period" | "delay" | "slack";

export interface Test extends PathReference {
  quantity: Quantity;
  /** A pattern exercises many paths, so only a mapping table can join it to one. */
  isPattern?: boolean;
}

/** Lot, wafer and id together identify a die across files. */
export interface Die {
  lot?: string;
  wafer?: string;
  id: string;
  x?: number;
  y?: number;
  site?: number;
}

export interface Condition {
  voltageV?: number;
  temperatureC?: number;
}

/** A search that ran off either end gives a bound on the stored value, not the value. */
export const EXACT = 0;
export const AT_LEAST = 1;
export const AT_MOST = -1;

/** Parallel columns, one entry for each result. The first three index the lists in `TesterData`. */
export interface Results {
  test: Int32Array;
  die: Int32Array;
  condition: Int32Array;
  /** NaN only for a bound whose limit the file does not give. */
  valuePs: Float64Array;
  bound: Int8Array;
  /** 1 where a retest replaced this result. Repeats that are not superseded are averaged. */
  superseded: Uint8Array;
}

export interface TesterData {
  tests: Test[];
  dies: Die[];
  conditions: Condition[];
  results: Results;
}

/** A voltage-period grid of one test on one die. Its walls are among the results. */
export interface Shmoo {
  die: string;
  test: string;
  temperatureC?: number;
  /** Ascending. */
  voltagesV: number[];
  /** Ascending. */
  periodsPs: number[];
  /** `[voltage][period]`; null where the point was not tested. */
  passes: (boolean | null)[][];
  /** For each voltage, the shortest period of the passing region; null where the wall is off the grid. */
  wallPs: (number | null)[];
  /** Stray fails inside the passing region. */
  holes: number;
}

/** The user's own facts about one path: switching activity, droop, temperature, a place on the die. */
export interface PathColumnsRow extends PathReference {
  values: Record<string, number>;
  xUm?: number;
  yUm?: number;
}

/** One row of a table that says which path a test exercises. */
export interface TestMapping {
  /** The test's label or its test number. */
  test: string;
  path: PathReference;
}

export function referenceName({ label, startpoint, endpoint }: PathReference): string {
  return label || `${startpoint} to ${endpoint}`;
}

export function dieName({ lot, wafer, id }: Die): string {
  return [lot, wafer, id].filter((part) => part !== undefined).join("/");
}

export function conditionName({ voltageV, temperatureC }: Condition): string {
  const parts = [];
  if (voltageV !== undefined) parts.push(`${voltageV} V`);
  if (temperatureC !== undefined) parts.push(`${temperatureC} °C`);
  return parts.join(", ") || "unstated";
}

export function waferName({ lot, wafer }: Die): string | undefined {
  return wafer === undefined || lot === undefined ? wafer : `${lot}/${wafer}`;
}
