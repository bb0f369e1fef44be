import type { Scope } from "../../model/dataset.ts";
import type { Design } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import { conditionName, dieName, waferName, type Die } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { listOf } from "../../model/words.ts";

/** What a scope can choose among. */
export interface ScopeChoices {
  lots: string[];
  wafers: string[];
  conditions: string[];
  corners: string[];
  clocks: string[];
}

const distinct = (names: (string | undefined)[]): string[] => [
  ...new Set(names.flatMap((name) => name ?? [])),
];

export function scopeChoices({ paths }: Design, sources: Source[]): ScopeChoices {
  const dies = sources.flatMap(({ tester }) => tester?.dies ?? []);
  return {
    lots: distinct(dies.map(({ lot }) => lot)),
    wafers: distinct(dies.map(waferName)),
    conditions: distinct(sources.flatMap(({ tester }) => tester?.conditions.map(conditionName) ?? [])),
    corners: distinct(paths.map(({ corner }) => corner)),
    clocks: distinct(paths.map(({ capture }) => capture?.clock)),
  };
}

/** A name that matches nothing is a typing mistake, and ignoring it would give a wrong answer quietly. */
export function checkScope(scope: Scope, design: Design, sources: Source[]): void {
  const choices = scopeChoices(design, sources);
  const dies = sources.flatMap(({ tester }) => tester?.dies ?? []);
  const check = (
    what: string,
    asked: (string | undefined)[],
    known: string[],
    short: (string | undefined)[] = [],
  ): void => {
    const stranger = distinct(asked).find((name) => !known.includes(name) && !short.includes(name));
    if (stranger === undefined) return;
    throw new InputError({
      code: "scope.unknown",
      message: `The project has no ${what} "${stranger}".`,
      hint:
        known.length > 0
          ? `It has ${listOf(
              known.map((name) => `"${name}"`),
              12,
            )}.`
          : `It names no ${what}.`,
    });
  };
  check("lot", scope.lots ?? [], choices.lots);
  check(
    "wafer",
    scope.wafers ?? [],
    choices.wafers,
    dies.map(({ wafer }) => wafer),
  );
  check(
    "die",
    scope.excludeDies ?? [],
    distinct(dies.map(dieName)),
    dies.map(({ id }) => id),
  );
  check("condition", [scope.condition], choices.conditions);
  check("corner", [scope.corner], choices.corners);
  check("clock", Object.keys(scope.periodsPs ?? {}), choices.clocks);
}

export function inScope(die: Die, { lots, wafers, excludeDies }: Scope): boolean {
  const among = (names: string[], ...own: (string | undefined)[]): boolean =>
    names.some((name) => own.includes(name));
  return (
    (!lots?.length || among(lots, die.lot)) &&
    (!wafers?.length || among(wafers, waferName(die), die.wafer)) &&
    !among(excludeDies ?? [], dieName(die), die.id)
  );
}
