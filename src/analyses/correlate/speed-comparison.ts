import { criticalT, fTail } from "../../learn/regression/distributions.ts";
import { mean } from "../../learn/statistics.ts";
import type { SpeedComparison } from "../../model/causes.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { waferName, type Die } from "../../model/silicon.ts";
import { countOf, share } from "../../model/words.ts";

/** The chance that groups which are alike are said to differ. */
const FALSE_ALARM = 0.01;

/** A die, and its delay over the average die's. */
interface TimedDie {
  die: Die;
  factor: number;
}

const meanFactor = (dies: TimedDie[]): number => mean(dies.map(({ factor }) => factor));

/** An analysis of variance, in which each group is compared with the others of its parent. */
function compare(
  across: SpeedComparison["across"],
  dies: TimedDie[],
  nameOf: (die: Die) => string | undefined,
  parentOf: (die: Die) => unknown,
): SpeedComparison | undefined {
  const named = dies.filter(({ die }) => nameOf(die) !== undefined);
  const parents = Map.groupBy(named, ({ die }) => parentOf(die));
  const groups = Array.from(
    Map.groupBy(named, ({ die }) => nameOf(die)!),
    ([name, own]) => ({ name, own, factor: meanFactor(own), parent: parentOf(own[0].die) }),
  );
  const [betweenFreedom, withinFreedom] = [groups.length - parents.size, named.length - groups.length];
  if (betweenFreedom < 1 || withinFreedom < 1) return undefined;

  let [between, within] = [0, 0];
  for (const { own, factor, parent } of groups) {
    between += (own.length * (factor - meanFactor(parents.get(parent)!)) ** 2) / betweenFreedom;
    for (const die of own) within += (die.factor - factor) ** 2 / withinFreedom;
  }
  const differs = between > 0 && fTail(between / within, betweenFreedom, withinFreedom) < FALSE_ALARM;

  const [{ slowest, fastest, gap }] = Array.from(
    Map.groupBy(groups, ({ parent }) => parent).values(),
    (kin) => {
      const sorted = kin.toSorted((a, b) => a.factor - b.factor);
      return {
        fastest: sorted[0],
        slowest: sorted.at(-1)!,
        gap: sorted.at(-1)!.factor / sorted[0].factor - 1,
      };
    },
  ).sort((a, b) => b.gap - a.gap);
  const subject = across === "lot" ? "Lots" : "Wafers";
  const critical = criticalT(0.05, withinFreedom);
  return {
    across,
    groups: groups.map(({ name, own, factor }) => {
      const margin = critical * Math.sqrt(within / own.length);
      const relative = factor - 1;
      return { name, dies: own.length, relative, relativeInterval: [relative - margin, relative + margin] };
    }),
    differs,
    sentence: differs
      ? `${subject} differ in speed: ${across} ${slowest.name} is ${share(gap)} slower than ${across} ${fastest.name}.`
      : `The ${countOf(groups.length, across)}${parents.size > 1 ? ", each within its lot," : ""} differ in speed by no more than their dies would explain.`,
  };
}

/** Lots against one another, and wafers against the others of their lot. A die without a factor takes no part. */
export function compareSpeeds(dies: Die[], factors: ArrayLike<number>): SpeedComparison[] {
  const timed = dies.map((die, j) => ({ die, factor: factors[j] })).filter(({ factor }) => factor > 0);
  const lotOf = ({ lot }: Die): string | undefined => lot;
  return [compare("lot", timed, lotOf, () => "all"), compare("wafer", timed, waferName, lotOf)].filter(
    (comparison) => comparison !== undefined,
  );
}

export function speedWarnings(comparisons: SpeedComparison[]): Diagnostic[] {
  return comparisons
    .filter(({ differs }) => differs)
    .map(({ across, sentence }) => ({
      code: across === "lot" ? "data.lots-differ" : "data.wafers-differ",
      message: sentence,
      hint: `They are pooled here. Filter by ${across} to see one alone (--${across}).`,
    }));
}
