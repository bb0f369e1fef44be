import { sectionOf, type ReportChart, type Section } from "../../model/report.ts";
import type { Rule, RuleAnalysis } from "../../model/rules.ts";
import { fixed } from "../../model/words.ts";
import { figures, table } from "./exhibits.ts";
import { pathList } from "./next-step.ts";

function slowShares(rules: Rule[]): ReportChart {
  const { precision, lift } = rules[0].heldOut;
  return {
    kind: "bars",
    id: "shares",
    title: "How many paths are slow",
    note: "On endpoints that played no part in finding the rules.",
    measure: "Slow paths (%)",
    rows: [
      { label: "All paths", value: (100 * precision) / lift, color: "muted" },
      ...rules.map(({ heldOut }, i) => ({
        label: `Paths that meet rule ${i + 1}`,
        value: 100 * heldOut.precision,
        color: "slow" as const,
      })),
    ],
  };
}

/** Where no rule held up there is no page, and the limits say so. */
export function rulesSection({ rules, slowAbovePs, slowPaths }: RuleAnalysis): Section[] {
  if (rules.length === 0) return [];
  const [{ sentence, confirmingPaths, refutingPaths, heldOut, excessPs }] = rules;
  const steps = [
    confirmingPaths.length > 0 && `To confirm rule 1, measure ${pathList(confirmingPaths)}.`,
    refutingPaths.length > 0 && `To try to refute rule 1, measure ${pathList(refutingPaths)}.`,
  ];
  return [
    sectionOf({
      id: "rules",
      label: "Rules",
      headline: sentence,
      figures: figures(
        { label: "Slow paths", value: slowPaths },
        { label: "Rules that held up", value: rules.length },
        { label: "Slow paths in rule 1", value: 100 * heldOut.recall, unit: "%" },
        { label: "Against the rest", value: excessPs, unit: "ps", decimals: 1, signed: true },
      ),
      sentences: [
        `A path counts as slow where its mismatch, with overall speed taken out, is above ${fixed(slowAbovePs!)} ps.`,
        "A rule describes the slow paths. It need not name their cause.",
      ],
      nextStep: steps.filter(Boolean).join(" ") || undefined,
      charts: [slowShares(rules)],
      tables: table(
        { id: "rules", title: "Rules", note: "On held-out endpoints.", optional: rules.length === 1 },
        rules,
        [
          { header: "Rule", value: (rule) => rules.indexOf(rule) + 1 },
          { header: "Paths that", value: (rule) => rule.clauses.map(({ text }) => text).join(" and ") },
          { header: "Paths", value: (rule) => rule.heldOut.support, decimals: 0 },
          { header: "Of them slow (%)", value: (rule) => 100 * rule.heldOut.precision, decimals: 0 },
          { header: "Of all slow paths (%)", value: (rule) => 100 * rule.heldOut.recall, decimals: 0 },
          { header: "Slower by (ps)", value: (rule) => rule.excessPs, decimals: 1, signed: true },
        ],
      ),
      gist: [{ topic: "Rules", text: sentence }],
    }),
  ];
}
