import type { Path } from "../../model/design.ts";
import type { Clause, Rule } from "../../model/rules.ts";
import { meets } from "./clauses.ts";

const MOST_PATHS = 50;

/**
 * The untested paths that would tell most about a rule. A confirming path should share little with the
 * rule's measured paths but the rule, and a refuting path everything but one clause.
 */
export function untestedPaths(
  clauses: Clause[],
  measured: Path[],
  untested: Path[],
): Pick<Rule, "confirmingPaths" | "refutingPaths"> {
  const seen = new Set(measured.flatMap(({ stages }) => stages.map(({ instance }) => instance)));
  const judged = untested.map((path) => ({
    number: path.number,
    missed: clauses.filter((clause) => !meets(path, clause)).length,
    likeness: path.stages.filter(({ instance }) => seen.has(instance)).length / (path.stages.length || 1),
  }));
  const best = (missed: number, order: number): number[] =>
    judged
      .filter((path) => path.missed === missed)
      .sort((a, b) => order * (a.likeness - b.likeness))
      .slice(0, MOST_PATHS)
      .map(({ number }) => number);
  return { confirmingPaths: best(0, 1), refutingPaths: best(1, -1) };
}
