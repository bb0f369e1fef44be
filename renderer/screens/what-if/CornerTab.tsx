import { Button, Group, NumberInput, Select, Text } from "@mantine/core";
import type { UseQueryResult } from "@tanstack/react-query";
import { useState, type FormEvent, type ReactElement } from "react";
import { libraryLabel, type CornerSummary } from "../../../src/model/corners.ts";
import type { Process } from "../../../src/model/library.ts";
import { countOf, fixed, listOf } from "../../../src/model/words.ts";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Basis, Warnings } from "../../components/Notices.tsx";
import { Panel } from "../../components/Screen.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import type { OutputOf } from "../../state/api.ts";
import { useAnswer } from "../../state/queries.ts";
import { showPath, useProject } from "../../state/workbench.ts";
import { useView } from "./view.ts";

type Prediction = OutputOf<"predict">;
type Row = Prediction["paths"][number];

const COLUMNS: Column<Row>[] = [
  { header: "Path", value: (row) => row.path, render: (row) => row.path, decimals: 0, width: 62 },
  { header: "Name", value: (row) => row.name, width: 128 },
  { header: "Startpoint", value: (row) => row.startpoint, keepsEnd: true },
  { header: "Endpoint", value: (row) => row.endpoint, keepsEnd: true },
  { header: "Reported (ps)", value: (row) => row.reportedPs ?? undefined, decimals: 1, width: 114 },
  { header: "Predicted (ps)", value: (row) => row.predictedPs ?? undefined, decimals: 1, width: 114 },
  {
    header: "Slack (ps)",
    value: (row) => row.slackPs ?? undefined,
    decimals: 1,
    width: 100,
    means: "At the report's clock period.",
  },
];

const slowestFirst = ({ paths }: Prediction): Row[] =>
  paths.filter(({ predictedPs }) => predictedPs !== null).sort((a, b) => b.predictedPs! - a.predictedPs!);

export function cornerHeadline({ data, error }: UseQueryResult<Prediction>): string {
  if (!data || error) return "Time the paths with another library, or at another voltage and temperature.";
  const [{ path, predictedPs, reportedPs }] = slowestFirst(data);
  return `At that corner, path ${path} is the slowest: ${fixed(predictedPs!, 0)} ps, against ${fixed(reportedPs!, 0)} ps in the report.`;
}

function Target({ libraries }: { libraries: CornerSummary[] }): ReactElement {
  const target = useView((view) => view.target);
  const condition = target && "voltageV" in target ? target : undefined;
  const [voltageV, setVoltageV] = useState<number | string>(condition?.voltageV ?? "");
  const [temperatureC, setTemperatureC] = useState<number | string>(condition?.temperatureC ?? "");
  const [process, setProcess] = useState(condition?.process);
  const processes = [...new Set(libraries.flatMap((library) => library.process ?? []))];
  const isComplete = Number(voltageV) > 0 && temperatureC !== "" && Number.isFinite(Number(temperatureC));
  const predict = (event: FormEvent): void => {
    event.preventDefault();
    useView.setState({ target: { voltageV: Number(voltageV), temperatureC: Number(temperatureC), process } });
  };
  return (
    <Panel title="Corner" note="Between libraries, delays are interpolated.">
      <form onSubmit={predict}>
        <Group gap="xs" align="end">
          <Select
            label="Library"
            placeholder="Choose one"
            w={400}
            data={libraries.map((library) => ({ value: library.name, label: libraryLabel(library) }))}
            value={target && "library" in target ? target.library : null}
            onChange={(library) => library && useView.setState({ target: { library } })}
          />
          <Text size="sm" c="dimmed" pb={5}>
            or
          </Text>
          <NumberInput label="Voltage (V)" w={100} hideControls value={voltageV} onChange={setVoltageV} />
          <NumberInput
            label="Temperature (°C)"
            w={124}
            hideControls
            value={temperatureC}
            onChange={setTemperatureC}
          />
          {processes.length > 1 && (
            <Select
              label="Process"
              placeholder="Any that fits"
              w={124}
              clearable
              data={processes}
              value={process ?? null}
              onChange={(name) => setProcess((name as Process | null) ?? undefined)}
            />
          )}
          <Button type="submit" disabled={!isComplete}>
            Predict
          </Button>
        </Group>
      </form>
    </Panel>
  );
}

function Predicted({ prediction }: { prediction: Prediction }): ReactElement {
  const rows = slowestFirst(prediction);
  const points = rows.map(({ path, reportedPs, predictedPs }) => ({
    path,
    x: reportedPs!,
    y: 100 * (predictedPs! / reportedPs! - 1),
  }));
  return (
    <>
      <Basis prediction={prediction} />
      <Warnings warnings={prediction.warnings} />
      <DataTable
        title={`${countOf(rows.length, "path")} at that corner`}
        note={`Launch to capture, the slowest first. Timed with ${listOf(prediction.libraries, 8)}.`}
        columns={COLUMNS}
        rows={rows}
        height={240}
        onChoose={({ path }) => showPath(path)}
      />
      <PathScatter
        title="Change by path"
        note="The spread is what one derate for the whole corner would miss."
        x={{ title: "Reported delay (ps)" }}
        y={{ title: "Change (%)" }}
        clouds={[{ points, color: usePalette().main }]}
      />
    </>
  );
}

/** The paths' delays at a corner of the user's choice. */
export function CornerTab({ answer }: { answer: UseQueryResult<Prediction> }): ReactElement {
  const { project } = useProject();
  const target = useView((view) => view.target);
  return (
    <>
      <Target libraries={useAnswer("overview", { project }).data?.libraries ?? []} />
      {target && <Loaded query={answer}>{(prediction) => <Predicted prediction={prediction} />}</Loaded>}
    </>
  );
}
