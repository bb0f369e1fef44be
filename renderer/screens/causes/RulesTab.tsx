import { Button, Group, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { Rule, RuleAnalysis } from "../../../src/model/rules.ts";
import { countOf, fixed, percent, signed } from "../../../src/model/words.ts";
import { Figures } from "../../components/Figures.tsx";
import { Panel } from "../../components/Screen.tsx";
import { showPaths } from "../../state/workbench.ts";

function RuleCard({ rule, number }: { rule: Rule; number: number }): ReactElement {
  const { support, precision, lift, recall } = rule.heldOut;
  const link = (label: string, title: string, paths: number[]): ReactElement => (
    <Button variant="default" disabled={paths.length === 0} onClick={() => showPaths(title, paths)}>
      {label} ({fixed(paths.length, 0)})
    </Button>
  );
  return (
    <Panel title={`${number}. ${rule.sentence}`}>
      <Group justify="space-between" align="end">
        <Figures
          bare
          figures={[
            {
              label: "Support",
              value: countOf(support, "path"),
              means: "Paths that meet the rule, on endpoints that played no part in finding it.",
            },
            { label: "Precision", value: percent(precision), means: "The share of those that are slow." },
            {
              label: "Lift",
              value: `${fixed(lift)}×`,
              means: "Precision over the share of all paths that are slow.",
            },
            {
              label: "Recall",
              value: percent(recall),
              means: "The share of the slow paths that meet the rule.",
            },
            { label: "Against the rest", value: `${signed(rule.excessPs)} ps` },
          ]}
        />
        <Group gap="xs">
          {link("Measured paths", `that meet rule ${number}`, rule.paths)}
          {link("Would confirm it", `that would confirm rule ${number}`, rule.confirmingPaths)}
          {link("Would refute it", `that could refute rule ${number}`, rule.refutingPaths)}
        </Group>
      </Group>
    </Panel>
  );
}

export function RulesTab({ analysis: { headline, rules } }: { analysis: RuleAnalysis }): ReactElement {
  return (
    <>
      <Text fz={14}>
        {rules.length === 0
          ? headline
          : "A rule describes the slow paths, and need not name their cause. Its figures are from endpoints that it was not learnt on."}
      </Text>
      {rules.map((rule, i) => (
        <RuleCard key={rule.sentence} rule={rule} number={i + 1} />
      ))}
    </>
  );
}
