import type { ColumnRule } from "../../model/recipe.ts";
import type { ColumnRole, TableColumn } from "../../model/table-layout.ts";
import { dieInHeader, splitUnit, type HeaderMeaning } from "./headers.ts";
import { isAbsent, looksNumeric } from "./numbers.ts";
import { isVerdict } from "./outcome.ts";

/** A column whose role is being settled. */
export interface Draft extends HeaderMeaning, Pick<TableColumn, "header"> {
  /** Its cells in the first rows. */
  cells: string[];
  /** The user's word, which nothing here overrides. */
  rule?: ColumnRule;
  /** The units row gives it a unit that is neither a time nor a frequency. */
  hasOtherUnit?: boolean;
}

export const PATH_KEYS: ColumnRole[] = ["path", "test", "pattern", "test-number", "startpoint", "endpoint"];
export const MEASUREMENTS: ColumnRole[] = ["value", "test-values", "die-values"];
const DIE_KEYS: ColumnRole[] = ["lot", "wafer", "die", "die-x", "die-y"];
const REPEATABLE: (ColumnRole | undefined)[] = [
  ...MEASUREMENTS,
  "predicted",
  "feature",
  "ignored",
  undefined,
];
const PATH_NAME = /(?<![a-z\d])P[\da-f]{8}(?![a-z\d])|^(path|pat|pattern|ro)[ _]?\d+$/i;

const having = (drafts: Draft[], ...roles: (ColumnRole | undefined)[]): Draft[] =>
  drafts.filter(({ role }) => roles.includes(role));
const has = (drafts: Draft[], ...roles: ColumnRole[]): boolean => having(drafts, ...roles).length > 0;

function assign(drafts: Draft[], role: ColumnRole | undefined): void {
  for (const draft of drafts) if (!draft.rule?.role) draft.role = role;
}

function isNumeric({ cells }: Draft): boolean {
  const filled = cells.filter((cell) => !isAbsent(cell)).slice(0, 30);
  return filled.length > 0 && filled.filter(looksNumeric).length >= filled.length / 2;
}

const canMeasure = (draft: Draft): boolean =>
  isNumeric(draft) || draft.cells.every((cell) => isAbsent(cell) || isVerdict(cell) || looksNumeric(cell));

/** Whether rows that agree in `keys` always agree in `draft`, and whether any two rows did agree. */
function dependence(draft: Draft, keys: Draft[]): { holds: boolean; isShown: boolean } {
  const seen = new Map<string, string>();
  let isShown = false;
  for (const [row, cell] of draft.cells.entries()) {
    if (cell === "") continue;
    const key = keys.map(({ cells }) => cells[row]).join("\n");
    const earlier = seen.get(key);
    if (earlier !== undefined && earlier !== cell) return { holds: false, isShown: true };
    isShown ||= earlier !== undefined;
    seen.set(key, cell);
  }
  return { holds: true, isShown };
}

/** Whether a column changes from path to path and not from die to die. */
function followsPath(draft: Draft, drafts: Draft[]): boolean {
  const byPath = dependence(draft, having(drafts, ...PATH_KEYS));
  const byDie = dependence(draft, having(drafts, "lot", "wafer", "die"));
  return byPath.holds && (!byDie.holds || (byPath.isShown && !byDie.isShown));
}

/** Of two columns for one role, a recipe's wins, then a name over a number, then the first. */
function dropDoubles(drafts: Draft[]): void {
  const rank = ({ rule, key, role, cells }: Draft): number =>
    (rule?.role ? 8 : 0) +
    (cells.some((cell) => cell !== "") ? 4 : 0) +
    (role === "die"
      ? Number(/^(die|ecid)/.test(key)) * 2 - Number(/^(device|sample)|name$/.test(key))
      : Number(key.endsWith("name")));
  for (const [role, rivals] of Map.groupBy(drafts, ({ role }) => role)) {
    if (REPEATABLE.includes(role)) continue;
    for (const loser of rivals.sort((a, b) => rank(b) - rank(a)).slice(1)) loser.role = "ignored";
  }
}

/** A first column without a known header is told by what it holds, or by what the other headers are. */
function nameFirstColumn(drafts: Draft[]): void {
  const [first, ...others] = drafts.filter(({ cells }) => cells.some((cell) => cell !== ""));
  if (!first || first.role || has(drafts, ...PATH_KEYS)) return;
  const isDie = (text: string): boolean =>
    !/^\d+$/.test(text) && dieInHeader(splitUnit(text).name) !== undefined;
  const hasDie = has(drafts, "die", "die-x");
  if (
    first.cells.every((cell) => PATH_NAME.test(cell)) ||
    (!hasDie && others.some(({ header }) => isDie(header)))
  ) {
    first.role = "path";
  } else if (!hasDie && (first.cells.every(isDie) || others.some(({ header }) => PATH_NAME.test(header)))) {
    first.role = "die";
  }
}

/** A bare `x` or `y` is the die's place on the wafer or the path's place on the die. */
function settlePlaces(drafts: Draft[]): void {
  const places = having(drafts, "path-x", "path-y");
  const bare = places.filter(({ key, unit }) => !unit && /^[xy]/.test(key));
  const isOfPaths =
    has(drafts, ...PATH_KEYS) &&
    (has(drafts, "die-x") || !has(drafts, "value") || bare.some((draft) => followsPath(draft, drafts)));
  if (isOfPaths) return;
  for (const draft of bare) assign([draft], draft.role === "path-x" ? "die-x" : "die-y");
}

/** A row for each die: every column of times or frequencies is a test. */
function settleTestColumns(drafts: Draft[]): void {
  const open = having(drafts, undefined, "value").filter((draft) => !draft.hasOtherUnit && canMeasure(draft));
  const isTest = ({ unit, quantity, header }: Draft): boolean =>
    unit !== undefined || quantity !== undefined || PATH_NAME.test(header);
  assign(having(drafts, "value", "predicted", "predicted-slack", "path-x", "path-y"), undefined);
  assign(open.some(isTest) ? open.filter(isTest) : open.filter(({ key }) => key !== ""), "test-values");
}

/** A row for each path: columns named like dies hold measurements, as do a family of like names. */
function settleDieColumns(drafts: Draft[], expectsMeasurements: boolean): void {
  const open = having(drafts, undefined).filter((draft) => draft.key !== "" && canMeasure(draft));
  const named = open.filter(({ header }) => dieInHeader(headerSubject(header)));
  if (named.length > 0 || !expectsMeasurements || has(drafts, "value", "predicted"))
    return assign(named, "die-values");
  const families = Map.groupBy(open, ({ key }) => key.replace(/\d+/g, "0")).values();
  assign([...families].filter(({ length }) => length > 1).flat(), "die-values");
}

/** The part of a header that names a die or a path: `die3` in `die3_fmax (MHz)`. */
export function headerSubject(header: string): string {
  const measure =
    /[ _]?(?<![a-z])((min|max|measured)[ _]?)?(period|freq(uency)?|fmax|tmin|delay|slack)(?![a-z])[ _]?/i;
  return splitUnit(header).name.replace(measure, "");
}

/** Leaves one column of measurements where the headers allow a choice. `checkLayout` refuses the rest. */
function settleValueColumn(drafts: Draft[]): void {
  const isVerdicts = ({ cells, unit, quantity }: Draft): boolean =>
    !unit && !quantity && cells.length > 0 && cells.every((cell) => cell === "" || isVerdict(cell));
  if (having(drafts, "value").length > 1) assign(having(drafts, "value").filter(isVerdicts), "verdict");

  const isTester = has(drafts, ...DIE_KEYS);
  if (has(drafts, "predicted", "die-values")) {
    const unmeasured = having(drafts, "value").filter(({ isMeasured }) => !isMeasured);
    const isSpare = !isTester || unmeasured.length < having(drafts, "value").length;
    if (isSpare && has(drafts, "predicted")) {
      assign(
        unmeasured.filter(({ quantity }) => quantity === "slack"),
        "predicted-slack",
      );
    }
    if (isSpare)
      assign(
        unmeasured.filter(({ role, quantity }) => role === "value" && quantity),
        undefined,
      );
  }
  if (!has(drafts, "value") && isTester) {
    assign(
      having(drafts, undefined).filter(({ quantity }) => quantity),
      "value",
    );
  }
  const preferences: ((draft: Draft) => unknown)[] = [
    ({ rule }) => rule?.role,
    ({ isMeasured }) => isMeasured,
    ({ cells }) => cells.some((cell) => cell !== ""),
  ];
  for (const isPreferred of preferences) {
    const values = having(drafts, "value");
    if (values.some(isPreferred))
      assign(
        values.filter((draft) => !isPreferred(draft)),
        undefined,
      );
  }
  const [first, second, third] = having(drafts, "value").sort(
    (a, b) => Number(a.quantity !== "period") - Number(b.quantity !== "period"),
  );
  if (!third && first?.quantity === "period" && second?.quantity === "frequency") assign([second], "ignored");
}

/** What is left is the user's own column if it holds one number for each path. */
function settleFeatures(drafts: Draft[]): void {
  const isTester = has(drafts, ...MEASUREMENTS);
  const hasPaths = has(drafts, ...PATH_KEYS);
  if (!has(drafts, "predicted")) assign(having(drafts, "predicted-slack"), undefined);
  for (const draft of having(drafts, "voltage", "temperature")) {
    const isVaried = new Set(draft.cells).size > 3;
    if (!isTester || (hasPaths && isVaried && followsPath(draft, drafts))) assign([draft], undefined);
  }
  for (const draft of having(drafts, undefined)) {
    const isOfPaths = hasPaths && (!isTester || dependence(draft, having(drafts, ...PATH_KEYS)).holds);
    draft.role = isOfPaths && draft.key !== "" && isNumeric(draft) ? "feature" : "ignored";
  }
}

/**
 * Gives every column a role. `expectsMeasurements` says that something beside the headers, such as
 * a title, speaks of a unit or a quantity.
 */
export function settleRoles(drafts: Draft[], expectsMeasurements: boolean): void {
  dropDoubles(drafts);
  nameFirstColumn(drafts);
  if (has(drafts, ...PATH_KEYS)) {
    if (!has(drafts, "die", "die-x")) settleDieColumns(drafts, expectsMeasurements);
    settleValueColumn(drafts);
    settlePlaces(drafts);
  } else {
    settlePlaces(drafts);
    if (has(drafts, "die", "die-x")) settleTestColumns(drafts);
  }
  settleFeatures(drafts);
  dropDoubles(drafts);
}
