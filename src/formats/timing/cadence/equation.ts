import type { PrintedPath } from "../printed-path.ts";

/** A line of the slack equation. */
export interface Term {
  label: string;
  /** How the value enters the sum. It is not the value's sign. */
  operator: string;
  value: number;
  decimals: number;
}

export function termOf(label: string, operator: string, digits: string): Term {
  return { label, operator, value: Number(digits), decimals: digits.split(".")[1]?.length ?? 0 };
}

export function valueOf(terms: Term[], label: string): number | undefined {
  return terms.find((term) => term.label === label)?.value;
}

/** What the matching terms add to their sum, or nothing if there are none. */
export function sumOf(terms: Term[], label: RegExp): number | undefined {
  const matching = terms.filter((term) => label.test(term.label));
  if (matching.length === 0) return undefined;
  return matching.reduce((sum, { operator, value }) => sum + (operator === "-" ? -value : value), 0);
}

/** The title names most checks. For the rest, such as a path delay, the arithmetic tells. */
function typeOf(title: string, { arrival = 0, slack }: PrintedPath, required = 0): "max" | "min" {
  const check = title.split(/ (?:with|at) pin/i)[0];
  if (/\b(?:Hold|Removal|Early)\b/.test(check)) return "min";
  if (/\b(?:Setup|Recovery|Late)\b/.test(check) || slack === undefined) return "max";
  return Math.abs(arrival - required - slack) < Math.abs(required - arrival - slack) ? "min" : "max";
}

/** Fills in what both layouts say in the same words. The path must have its arrival and slack. */
export function readCheck(path: PrintedPath, title: string, terms: Term[]): void {
  path.type = typeOf(title, path, valueOf(terms, "Required Time"));
  if (path.slack !== undefined) path.violated = /^\s*Path +\d+: *VIOLATED/.test(title);
  const setup = sumOf(terms, /(?:Setup|Recovery|External Delay|Output Delay)$/);
  if (setup !== undefined && path.type === "max") path.setup = -setup;
  const uncertainty = sumOf(terms, /Uncertainty/);
  if (uncertainty !== undefined) path.uncertainty = path.type === "max" ? -uncertainty : uncertainty;
  path.borrows = terms.some(({ label, value }) => value !== 0 && /Borrow|Given|\bLent\b/i.test(label));
}
