import type { Recipe } from "../../model/recipe.ts";

export type Outcome = NonNullable<Recipe["sentinels"]>[number]["means"];

const NEVER_PASSED = /^(f|fail(ed|s|ing)?|(all|always)[ _-]?fail(ed|s)?|(no|never)[ _-]?pass(ed)?)\.?$/i;
const NEVER_FAILED = /^(p|pass(ed|es|ing)?|(all|always)[ _-]?pass(ed|es)?|(no|never)[ _-]?fail(ed)?)\.?$/i;

/** What a word in place of a measurement says about the path. */
export function outcomeOf(cell: string): "too-slow" | "too-fast" | undefined {
  const word = cell.normalize("NFKC");
  if (NEVER_PASSED.test(word)) return "too-slow";
  return NEVER_FAILED.test(word) ? "too-fast" : undefined;
}

export const isVerdict = (cell: string): boolean => outcomeOf(cell) !== undefined;
