import type { Scope } from "./dataset.ts";
import { listOf } from "./words.ts";

/** Each thing that a scope changes, in words. A list names `most` items and counts the rest. */
export function describeScope(scope: Scope, most?: number): { key: keyof Scope; text: string }[] {
  const periods = Object.entries(scope.periodsPs ?? {}).map(
    ([clock, periodPs]) => `${clock} at ${periodPs} ps`,
  );
  const texts: Record<keyof Scope, string | false | 0 | undefined> = {
    lots: scope.lots?.length && `lot ${listOf(scope.lots, most)}`,
    wafers: scope.wafers?.length && `wafer ${listOf(scope.wafers, most)}`,
    excludeDies: scope.excludeDies?.length && `without die ${listOf(scope.excludeDies, most)}`,
    condition: scope.condition && `at ${scope.condition}`,
    corner: scope.corner && `corner ${scope.corner}`,
    asReported: scope.asReported && "as reported",
    library: scope.library && `library ${scope.library}`,
    process: scope.process && `process ${scope.process}`,
    withoutMargin: scope.withoutMargin && "without margin",
    withoutPrediction: scope.withoutPrediction && "tests without a path",
    periodsPs: listOf(periods, most),
  };
  return Object.entries(texts).flatMap(([key, text]) => (text ? { key: key as keyof Scope, text } : []));
}

/** A whole scope as one phrase, which is empty where the scope changes nothing. */
export function scopeText(scope: Scope, most?: number): string {
  return describeScope(scope, most)
    .map(({ text }) => text)
    .join("; ");
}
