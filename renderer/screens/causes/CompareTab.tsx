import { NativeSelect, Text } from "@mantine/core";
import { useState, type ReactElement } from "react";
import { sizeText } from "../../../src/model/cause-evidence.ts";
import type { Cause } from "../../../src/model/causes.ts";
import { compareCauses, type CausePair } from "../../../src/model/compare-causes.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Figures } from "../../components/Figures.tsx";
import { EmptyState, Panel } from "../../components/Screen.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { figuresOf } from "./figures.ts";
import { runChoice, type DiagnosisRun, type ShownRun } from "./runs.ts";

function sizeColumn(id: number, pick: (pair: CausePair) => Cause | undefined): Column<CausePair> {
  const text = (cause?: Cause): string | undefined =>
    cause &&
    `${sizeText(cause.relative)} (${cause.relativeInterval.map(sizeText).join(" to ")})${cause.significant ? "" : ", a near miss"}`;
  return {
    header: `Run ${id} (%)`,
    decimals: 1,
    width: 250,
    value: (pair) => pick(pair) && 100 * pick(pair)!.relative,
    render: (pair) => text(pick(pair)),
  };
}

export function CompareTab({ run, runs }: { run: ShownRun; runs: DiagnosisRun[] }): ReactElement {
  const { project } = useProject();
  const [chosen, setChosen] = useState<number>();
  const others = runs.filter(({ id }) => id !== run.id);
  const otherId = (others.find(({ id }) => id === chosen) ?? others.at(0))?.id;
  const query = useAnswer("getDiagnosis", otherId === undefined ? undefined : { project, run: otherId });
  if (otherId === undefined)
    return (
      <EmptyState
        title="There is only one run so far."
        text="Filter to a lot or a wafer, or change the settings, and diagnose again. Every run is kept."
      />
    );

  const picker = (
    <NativeSelect
      maw={260}
      aria-label="The run to compare with"
      value={`${otherId}`}
      data={others.map(runChoice)}
      onChange={({ target }) => setChosen(Number(target.value))}
    />
  );
  return (
    <Loaded query={query}>
      {(other) => {
        if (!other) return null;
        const verdicts = {
          "same size": "Same size, within noise",
          "size differs": "The size differs",
          "first only": `Only in run ${run.id}`,
          "second only": `Only in run ${other.id}`,
        };
        const columns: Column<CausePair>[] = [
          { header: "Cause", value: (pair) => pair.title },
          sizeColumn(run.id, (pair) => pair.first),
          sizeColumn(other.id, (pair) => pair.second),
          { header: "Verdict", value: (pair) => verdicts[pair.verdict], width: 190 },
        ];
        return (
          <>
            <div className="panels">
              {[run, other].map((one, i) => (
                <Panel
                  key={i}
                  title={runChoice(one).label}
                  note={new Date(one.createdAt).toLocaleString()}
                  actions={i > 0 && picker}
                >
                  <Text mb="xs">{one.headline}</Text>
                  <Figures bare figures={figuresOf(one.result)} />
                </Panel>
              ))}
            </div>
            <DataTable
              title="Causes side by side"
              columns={columns}
              rows={compareCauses(run.result.causes, other.result.causes)}
              height={520}
              empty="Neither run found a cause."
            />
          </>
        );
      }}
    </Loaded>
  );
}
