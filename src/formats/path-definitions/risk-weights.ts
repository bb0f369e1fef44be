import { InputError } from "../../model/diagnostic.ts";
import { MOST_WEIGHT } from "../../model/monitors.ts";

const HINT = `Give a JSON object, or two columns: a cell name or feature id, and a weight from 0 to ${MOST_WEIGHT}.`;
/** The name may hold spaces, so the weight is what follows the last separator. */
const ROW = /^"?(.+?)"?\s*[\s,;=]\s*"?([^\s,;="]+)"?[\s,;]*$/;
/** After a semicolon or a tab, a comma in the weight is its decimal mark. */
const DECIMAL_COMMA = /(?<=[;\t] *"?\d*),(?=\d+"?[\s;]*$)/;

type Entry = { key: string; weight: unknown; line?: number };

function refuse(message: string, file: string, line?: number): never {
  throw new InputError({ code: "weights.malformed", file, line, message, hint: HINT });
}

function jsonEntries(text: string, file: string): Entry[] {
  try {
    return Object.entries(JSON.parse(text)).map(([key, weight]) => ({ key, weight }));
  } catch (error) {
    return refuse(`This cannot be read as JSON (${(error as Error).message}).`, file);
  }
}

function tableEntries(text: string, file: string): Entry[] {
  const entries = text.split(/\r\n?|\n/).flatMap((row, i) => {
    if (/^\s*(#|\/\/|sep=|[\s,;]*$)/.test(row)) return [];
    const [, key, weight] =
      ROW.exec(row.trim().replace(DECIMAL_COMMA, ".")) ??
      refuse("This row does not have two columns.", file, i + 1);
    return { key, weight: Number(weight), line: i + 1, isWord: /^\p{L}/u.test(weight) };
  });
  return entries[0]?.isWord ? entries.slice(1) : entries;
}

/** Pairs of a name and its risk weight, from a JSON object or a table of two columns. */
export function readRiskWeights(text: string, file: string): [string, number][] {
  const entries = /^\s*[{[]/.test(text) ? jsonEntries(text, file) : tableEntries(text, file);
  if (entries.length === 0) refuse("The file holds no weights.", file);
  const weights = new Map<string, number>();
  for (const { key, weight, line } of entries) {
    if (typeof weight !== "number" || !(weight >= 0 && weight <= MOST_WEIGHT)) {
      refuse(`The weight of "${key}" is not a number from 0 to ${MOST_WEIGHT}.`, file, line);
    }
    if ((weights.get(key) ?? weight) !== weight) refuse(`"${key}" has two different weights.`, file, line);
    weights.set(key, weight);
  }
  return [...weights];
}
