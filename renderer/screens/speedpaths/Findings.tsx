import type { ReactElement } from "react";
import { fixed, percent } from "../../../src/model/words.ts";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { LeftOut } from "../../components/Notices.tsx";
import { TabSet } from "../../components/TabSet.tsx";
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
    { label: "Method", value: settings.method },
    {
      label: "Expected right",
      value: `${fixed(expectedRight, 0)} of ${top}`,
      means: "How many of the top paths truly belong there, by the model's chances.",
    },
    {
      label: "Resolved",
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
  const tabs: Record<string, [string, ReactElement]> = {
    report: ["Against the report", <ReportTab key="report" analysis={run.result} />],
    ranking: ["Paths and their patterns", <RankingTab key="ranking" analysis={run.result} />],
    rounds: [`Rounds (${rounds.length})`, <RoundsTab key="rounds" analysis={run.result} />],
    groups: [`Groups (${groups.length})`, <GroupsTab key="groups" analysis={run.result} />],
    unexplained: [
      `Unexplained patterns (${patterns.filter(({ unexplained }) => unexplained).length})`,
      <UnexplainedTab key="unexplained" analysis={run.result} />,
    ],
    untested: [
      `Untested suspects (${untested.length})`,
      <UntestedTab key="untested" analysis={run.result} />,
    ],
  };
  return (
    <>
      <Figures figures={figuresOf(run)} />
      <TabSet tabs={tabs} value={tab} onChange={(value) => useView.setState({ tab: value })} />
      <LeftOut counts={leftOut} />
    </>
  );
}
