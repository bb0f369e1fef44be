import writeXlsx from "write-excel-file/node";
import { conditionName, dieName } from "../../src/model/silicon.ts";
import { memorySource, readSource } from "./sources.js";

export const readTable = (content, { name = "sample.csv", cuts, ...options } = {}) =>
  readSource(memorySource(content, { name, cuts }), options);

/** The diagnostic with which a file is refused; undefined where it is read. */
export const refusalOf = (content, options) =>
  readTable(content, options).then(
    () => undefined,
    (error) => error.diagnostic ?? Promise.reject(error),
  );

/** Each result as a line such as `L1/2/7 P3 >500 @0.9 V (superseded)`, sorted. */
export function resultsOf({ tester: { tests, dies, conditions, results } }) {
  return Array.from(results.test, (test, i) => {
    const condition = conditionName(conditions[results.condition[i]]);
    const value = `${["<", "", ">"][results.bound[i] + 1]}${Number(results.valuePs[i].toFixed(3))}`;
    const tail = `${condition === "unstated" ? "" : ` @${condition}`}${results.superseded[i] ? " (superseded)" : ""}`;
    return `${dieName(dies[results.die[i]])} ${tests[test].label} ${value}${tail}`;
  }).sort();
}

export const csvOf = (rows, delimiter = ",") => rows.map((row) => `${row.join(delimiter)}\n`).join("");

/** An xlsx file from `{ sheetName: rows }`. */
export const xlsxOf = (sheets) =>
  writeXlsx(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();
