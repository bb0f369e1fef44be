import { SegmentedControl, Stack } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { RankedFeature } from "../../../src/analyses/ranking/rank-features.ts";
import type { Diagnosis } from "../../../src/app/diagnose.ts";
import type { Measured } from "../../../src/app/project.ts";
import { disagreements, type Disagreement } from "../../../src/model/svr-agreement.ts";
import { countOf, fixed } from "../../../src/model/words.ts";
import { IntervalChart } from "../../charts/IntervalChart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Warnings } from "../../components/Notices.tsx";
import { EmptyState } from "../../components/Screen.tsx";
import { FeatureEvidence } from "./FeatureEvidence.tsx";
import { useView } from "./view.ts";

const BARS = 20;

const DISAGREEMENT_COLUMNS: Column<Disagreement>[] = [
  { header: "Feature", value: ({ title }) => title, width: 240 },
  { header: "SVR rank", value: ({ rank }) => rank, decimals: 0, width: 80 },
  { header: "Root cause", value: ({ isCause }) => (isCause ? "Yes" : "No"), width: 90 },
  { header: "Why they differ", value: ({ why }) => why, width: 620 },
];

export function RankingTab({
  diagnosis: { svr, titles, causes },
  measured,
}: {
  diagnosis: Diagnosis;
  measured: Measured;
}): ReactElement {
  const { main, slow } = usePalette();
  const [method, setMethod] = useState("shuffle");
  const chosenId = useView((view) => view.feature);
  if (!svr?.ranking.length)
    return (
      <EmptyState
        title="The SVR had nothing to rank."
        text="It needs ten measured paths, and features other than cell pairs, single instances and metal layers."
      />
    );

  const { ranking, weightRanking, parameters, sample } = svr;
  const chosen = (ranking.find(({ id }) => id === chosenId) ?? ranking[0]).id;
  const sized = new Set(causes.causes.filter(({ significant }) => significant).map(({ id }) => id));
  const bars =
    method === "shuffle"
      ? ranking.slice(0, BARS).map(({ id, importance, spread }) => ({
          id,
          value: importance,
          interval: [importance - spread, importance + spread] as [number, number],
        }))
      : weightRanking.slice(0, BARS).map(({ id, weight }) => ({ id, value: weight }));
  const columns: Column<RankedFeature>[] = [
    { header: "Feature", value: ({ id }) => titles[id] },
    { header: "Importance", value: (row) => row.importance, decimals: 4, width: 96 },
    {
      header: "Spread",
      value: (row) => row.spread,
      decimals: 4,
      width: 72,
      means: "The standard deviation of the importance.",
    },
    {
      header: "Effect (ps)",
      value: (row) => row.effectPs,
      decimals: 1,
      width: 90,
      means: "The standard deviation of the mismatch that the model puts down to the feature.",
    },
    { header: "Paths", value: (row) => row.paths, decimals: 0, width: 62 },
  ];
  const fit =
    parameters &&
    `Fitted to ${countOf(sample.fittedPaths, "path")} with C = ${Number(parameters.c.toPrecision(2))} and ε = ${fixed(parameters.epsilonPs)} ps.`;

  return (
    <>
      <Warnings warnings={svr.warnings} />
      <div className="split" style={{ gridTemplateColumns: "repeat(2, minmax(0, 1fr))" }}>
        <IntervalChart
          as="bars"
          title="SVR ranking"
          note={`${method === "shuffle" ? "How much the error grows when a feature is shuffled." : "The older ranking, Σ αx, which holds only for counts."} Orange features are also sized causes. A ranking puts something first even in pure noise.`}
          actions={
            <SegmentedControl
              aria-label="Ranking method"
              value={method}
              onChange={setMethod}
              data={[
                { value: "shuffle", label: "Shuffle" },
                { value: "weight", label: "Weight" },
              ]}
            />
          }
          measure={method === "shuffle" ? "Importance (no unit), ± 1σ" : "Weight (share of the largest)"}
          rows={bars.map((bar) => ({
            ...bar,
            label: titles[bar.id],
            color: sized.has(bar.id) ? slow : main,
          }))}
          onPick={(row) => useView.setState({ feature: bars[row].id })}
        />
        <Stack gap={12}>
          <FeatureEvidence key={chosen} feature={chosen} title={titles[chosen]} measured={measured} />
          <DataTable
            title="All ranked features"
            note={fit}
            columns={columns}
            rows={ranking}
            height={210}
            isChosen={({ id }) => id === chosen}
            onChoose={({ id }) => useView.setState({ feature: id })}
          />
        </Stack>
      </div>
      <DataTable
        title="Where the ranking and the causes differ"
        note="The ranking says what helps to predict mismatch. A cause must also pass a significance test beside the other causes, so act on the causes."
        columns={DISAGREEMENT_COLUMNS}
        rows={disagreements(causes, ranking, titles)}
        empty="The causes are the features that the SVR ranks first."
      />
    </>
  );
}
