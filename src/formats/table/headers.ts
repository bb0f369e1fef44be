import type { ColumnRole, ColumnUnit, MeasuredQuantity } from "../../model/table-layout.ts";
import { quantityOf, readUnit, wordsOf, type MeasureUnit } from "../tester-units.ts";

/** What a header says by itself, before the other headers and the cells are looked at. */
export interface HeaderMeaning {
  role?: ColumnRole;
  unit?: ColumnUnit;
  quantity?: MeasuredQuantity;
  /** Its letters and digits in lower case, without the unit. */
  key: string;
  /** It says that it was measured, as `min_period` does and `period` does not. */
  isMeasured?: boolean;
}

const ID = "(id|no|nr|num|number|name|index|idx)?";
const PART = "(die|dut|part|chip|device|sample|serial|sn)";
const axis = (letter: string): string =>
  `(die|wafer|map)${letter}(coord|pos|loc|index)?|${letter}die|die${letter === "x" ? "col(umn)?" : "row"}`;
const place = (letter: string): string =>
  `(clb|slice|tile|path|ro|cell|loc|location|pos|position|cent(er|re|roid))?${letter}(coord|coordinate|loc|pos|adr|addr)?`;

const ROLE_KEYS = Object.entries({
  lot: `(lot|batch)${ID}`,
  wafer: `(wafer|wfr|waf|wf)${ID}`,
  die: `${PART}${ID}|unit(id|no|num|number)|ecid`,
  "die-x": axis("x"),
  "die-y": axis("y"),
  "path-x": place("x"),
  "path-y": place("y"),
  site: `(test)?site${ID}`,
  voltage: "(supply|core|vdd|test)?volt(age|s)?|supply|v(dd|cc)(core|c|int|\\d)?|vcore|vsupply|v",
  temperature: "(test|tst|chuck|die|junction|ambient)?temp(erature)?|tj|tamb",
  retest: "(is)?(retest(ed)?|rtst|attempt)(count|cnt|code|cod|flag|no|num|number|index)?",
  repeat: `(repeat|repetition|rep|run|trial|iteration|iter|loop)${ID}`,
  path: `(timing)?path${ID}|name|(ro|rosc|ringosc|(ring)?oscillator|monitor)${ID}`,
  "test-number": "(test|t)(no|nr|num|number)",
  test: "test(id|name|txt|text|label|item)?|tname|param(eter)?(name)?",
  pattern: `(test)?(pattern|pat|vector)${ID}`,
  startpoint: "start(point|pin)?|beginpoint|from|launch(point|flop|reg|register)?",
  endpoint: "end(point|pin)?|to|capture(point|flop|reg|register)?",
  unit: "(test|result|value)?units?|uom",
  bound: "bound|qualifier|relation|censor(ed|ing)?",
  verdict: "pass(fail|fg|flag|ed)?|pf|status|verdict|outcome",
  ignored:
    "(hard|soft|hw|sw|h|s)?bin(no|num|number|name)?|(test|t|elapsed|index)(time|t)|time(stamp)?|date(time)?|head(num)?" +
    "|(lo|low|lower|hi|high|upper)(limit|lim|spec)|limit[lu]?|[lu]sl|mean|average|avg|median|std(dev)?|stdev|sigma|total|index|unnamed\\d+",
} satisfies Partial<Record<ColumnRole, string>>).map(
  ([role, keys]) => [role as ColumnRole, new RegExp(`^(${keys})$`)] as const,
);

const PREDICTED = /^(predict(ed|ion)?|pred|sta|expected|estimated|model(l?ed)?|signoff)$/;
const MEASURED = /^(min|minimum|max|maximum|meas|measured|measurement|silicon|si|tester|actual|observed)$/;
const MEASURED_NAME = /^(fmax|tmin|minper|min(clk|clock)?period|max(clk|clock)?freq|[ft]m(in|ax)$)/;
const RESULT = /^(value|val|result|reading|measured|measurement|meas|silicon)$/;
const FILLER = /^(path|clock|clk|test|passing|pass|cycle|time|timing|setup|in|t|f)$/;

/** Units that mean something only after the name of a voltage, a temperature or a place. */
const OTHER_UNITS: [RegExp, ColumnUnit, RegExp][] = [
  [/mv$/, "mv", /^voltage$/],
  [/(v|volts?)$/, "v", /^voltage$/],
  [/(deg(rees)?)?(c|celsius)$/, "c", /^temperature$/],
  [/(k|kelvin)$/, "k", /^temperature$/],
  [/(deg(rees)?)?f$/, "f", /^temperature$/],
  [/([uµμ]m|microns?)$/, "um", /^path-/],
  [/nm$/, "nm", /^path-/],
  [/mm$/, "mm", /^path-/],
];

const roleOfKey = (key: string): ColumnRole | undefined => ROLE_KEYS.find(([, keys]) => keys.test(key))?.[0];

/** Any unit that a column can have, as a units row or a cell spells it. */
export function readColumnUnit(spelling: string): ColumnUnit | undefined {
  const text = spelling.normalize("NFKC").replace(/[()[\]°\s]/g, "");
  return readUnit(text) ?? OTHER_UNITS.find(([ending]) => ending.exec(text.toLowerCase())?.index === 0)?.[1];
}

const BRACKETED_UNIT = /\s*[([]\s*(?:in )?([\p{L}]{1,12})\s*[)\]]/u;
const INNER_UNIT = /(?<=period|freq|frequency|fmax|tmin|delay|slack)_(\p{L}{2,4})(?=[_ .])/iu;
const TRAILING_UNIT = /(?:[\s_/,.-]+(?:in )?(\p{L}{1,12})|(?<=[a-z])([PNUMKG](?:s|Hz|hz)))$/u;

/** A header without its time or frequency unit, and that unit. */
export function splitUnit(header: string): { name: string; unit?: MeasureUnit } {
  const text = header.normalize("NFKC");
  for (const pattern of text.length > 300 ? [] : [BRACKETED_UNIT, TRAILING_UNIT, INNER_UNIT]) {
    const match = pattern.exec(text);
    const unit = match && readUnit(match[1] ?? match[2]);
    if (unit) return { name: text.replace(pattern, "").trim(), unit };
  }
  return { name: header };
}

function measureRole(
  words: string[],
  quantity?: MeasuredQuantity,
  unit?: MeasureUnit,
): ColumnRole | undefined {
  const isKnown = (word: string): boolean =>
    [PREDICTED, MEASURED, RESULT, FILLER].some((known) => known.test(word)) ||
    (quantityOf(word) !== undefined && !/\d/.test(word));
  if (!words.every(isKnown)) return undefined;
  if (words.some((word) => PREDICTED.test(word)))
    return quantity === "slack" ? "predicted-slack" : "predicted";
  return quantity || unit || words.some((word) => RESULT.test(word)) ? "value" : undefined;
}

export function readHeader(header: string): HeaderMeaning {
  const { name, unit } = splitUnit(header);
  const words = wordsOf(name.normalize("NFKC").replace(/(?<=^test) ?#$/i, " number"));
  const key = words.join("");
  if (/^[a-z]{2,3}$/.test(key) && readUnit(key)) return { role: "value", unit: readUnit(key), key };
  if (!/\p{L}/u.test(key) || key.length > 100) return { key, unit };

  // "Unit (ps)" is no column of units, but "test time (s)" is still of no use.
  const role = roleOfKey(key);
  if (role && (!unit || role === "ignored")) return { role, key };
  for (const [ending, otherUnit, roles] of OTHER_UNITS) {
    const bareRole = ending.test(key) ? roleOfKey(key.replace(ending, "")) : undefined;
    if (bareRole && roles.test(bareRole)) return { role: bareRole, unit: otherUnit, key };
  }
  const quantity = quantityOf(name) ?? quantityOf(key);
  const isMeasured = MEASURED_NAME.test(key) || words.some((word) => MEASURED.test(word));
  return { role: measureRole(words, quantity, unit), unit, quantity, key, isMeasured };
}

const DIE_HEADERS = [
  /^(?:(?:lot[ _]?)?(?<lot>[^\s/_]+?)[ _/:-]?)??(?<![a-z])w(?:afer|f)?[ _]?(?<wafer>\d+)[ _/:-]?(?:die|d)[ _]?(?<id>\d+)$/i,
  /^(?:(?<lot>[^/]+)\/)?(?<wafer>[^/]*\d)\/(?<id>[^/]*\d)$/,
  /^(?<lot>[a-z][a-z\d.]*)[_:-](?<wafer>\d+)[_:-](?<id>\d+)$/i,
  /^die[ _#:=-]*(?<id>\d+|(?<=[ _#:=-])(?:[a-z]|\S*\d\S*))$/i,
  /^(?<id>(?:dut|part|chip|device|unit|sample|sn|d)[ _#-]*\d+|\d+)$/i,
];

/** The die in a header such as `die12`, `DUT 3`, `L1_W2_D7` or `L1/2/7`. */
export function dieInHeader(name: string): { lot?: string; wafer?: string; id: string } | undefined {
  if (name.length > 100) return undefined;
  for (const pattern of DIE_HEADERS) {
    const groups = pattern.exec(name)?.groups;
    if (groups) return { lot: groups.lot, wafer: groups.wafer, id: groups.id };
  }
  return undefined;
}
