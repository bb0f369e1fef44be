import { Tabs } from "@mantine/core";
import type { ReactElement } from "react";
import type { SpeedpathAnalysis } from "../../../src/model/speedpaths.ts";
import { fixed, percent } from "../../../src/model/words.ts";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { LeftOut } from "../../components/Notices.tsx";
import { GroupsTab, UnexplainedTab, UntestedTab } from "./DoubtTabs.tsx";
import { RankingTab } from "./RankingTab.tsx";
import { ReportTab } from "./ReportTab.tsx";
import { RoundsTab } from "./RoundsTab.tsx";
import { useView, type ShownRun } from "./view.ts";

function figuresOf({ parameters: { settings }, result }: ShownRun): Figure[] {
  const { patterns, dies, condition, ranking, top, expectedRight, model, simulated } = result;
  const spread = (sigma?: number): string | undefined =>
    sigma === undefined ? undefined : percent(sigma, 1);
  return [
    { label: "Patterns", value: fixed(patterns.length, 0) },
    { label: simulated ? "Simulated dies" : "Dies", value: fixed(dies, 0) },
    { label: "Condition", value: condition !== "unstated" && condition },
    { label: "Learner", value: settings.method },
    {
      label: "Expected right",
      value: `${fixed(expectedRight, 0)} of ${top}`,
      means: "How many of the top paths truly belong there, by the model's chances.",
    },
    {
      label: "Pinned down",
      value: `${ranking.slice(0, top).filter(({ pinned }) => pinned).length} of ${top}`,
      means:
        "Top paths that are almost surely the slowest of some pattern. The others' delays are estimates.",
    },
    {
      label: "Cell spread",
      value: spread(model.cellSigma),
      means: "How far cell types are from the library, as estimated: one deviation.",
    },
    {
      label: "Gate spread",
      value: spread(model.gateSigma),
      means: "How far single gates are from their cell type, as estimated: one deviation.",
    },
    {
      label: "Pattern noise",
      value: spread(model.patternSigma),
      means: "How far a pattern is from its slowest path, as estimated: one deviation.",
    },
  ];
}

export function Findings({ run }: { run: ShownRun }): ReactElement {
  const tab = useView((view) => view.tab);
  const { rounds, groups, patterns, untested, leftOut } = run.result;
  const tabs: Record<string, [string, (props: { analysis: SpeedpathAnalysis }) => ReactElement]> = {
    report: ["Against the report", ReportTab],
    ranking: ["Paths and their patterns", RankingTab],
    rounds: [`Rounds (${rounds.length})`, RoundsTab],
    groups: [`Groups (${groups.length})`, GroupsTab],
    unexplained: [
      `Unexplained patterns (${patterns.filter(({ unexplained }) => unexplained).length})`,
      UnexplainedTab,
    ],
    untested: [`Untested suspects (${untested.length})`, UntestedTab],
  };
  const [, Shown] = tabs[tab];
  return (
    <>
      <Figures figures={figuresOf(run)} />
      <Tabs value={tab} onChange={(value) => useView.setState({ tab: value! })}>
        <Tabs.List mb={12}>
          {Object.entries(tabs).map(([value, [title]]) => (
            <Tabs.Tab key={value} value={value} py={7}>
              {title}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={tab}>
          <Shown analysis={run.result} />
        </Tabs.Panel>
      </Tabs>
      <LeftOut counts={leftOut} />
    </>
  );
}
