import { Stack, Table, Text, Title } from "@mantine/core";
import { useIntersection } from "@mantine/hooks";
import { memo, useMemo, type ReactElement } from "react";
import { plotOf } from "../../../src/model/report-plot.ts";
import {
  figureText,
  isNumeric,
  shownRows,
  SIMULATED_NOTICE,
  tableNote,
  type Report,
  type ReportChart,
  type ReportTable,
  type Section,
} from "../../../src/model/report.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { Figures } from "../../components/Figures.tsx";
import { Warnings } from "../../components/Notices.tsx";
import { Panel } from "../../components/Screen.tsx";

export const anchorOf = (id: string): string => `report-${encodeURIComponent(id)}`;

/** A panel's title, note and padding. */
const CHART_FRAME_PX = 84;

/** Drawn only while it is in view: a report has dozens of charts. */
const PreviewChart = memo(function PreviewChart({ chart }: { chart: ReportChart }): ReactElement {
  const palette = usePalette();
  const { ref, entry } = useIntersection();
  const { heightPx, ...plot } = useMemo(() => plotOf(chart, palette), [chart, palette]);
  return (
    <div ref={ref} style={{ display: "grid", minHeight: heightPx + CHART_FRAME_PX }}>
      {entry?.isIntersecting && <Chart title={chart.title} note={chart.note} height={heightPx} {...plot} />}
    </div>
  );
});

const PreviewTable = memo(function PreviewTable({ table }: { table: ReportTable }): ReactElement {
  const numeric = table.columns.map((_, i) => isNumeric(table, i) || undefined);
  return (
    <Panel title={table.title} note={tableNote(table)}>
      <Table className="report-table" fz="xs" verticalSpacing={3} horizontalSpacing={6} tabularNums>
        <Table.Thead>
          <Table.Tr>
            {table.columns.map(({ header }, i) => (
              <Table.Th key={header} data-numeric={numeric[i]}>
                {header}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {shownRows(table).map((row, r) => (
            <Table.Tr key={r}>
              {row.map((cell, i) => (
                <Table.Td key={i} data-numeric={numeric[i]}>
                  {cell}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Panel>
  );
});

function PreviewSection({ section }: { section: Section }): ReactElement {
  const { id, label, headline, cautions, figures, sentences, nextStep, note, points, charts, tables } =
    section;
  return (
    <Stack
      component="section"
      className="panel report-section"
      id={anchorOf(id)}
      aria-label={label}
      gap={10}
      p={16}
    >
      <div>
        <Text size="xs" fw={600} c="var(--accent)" tt="uppercase" lts={0.6}>
          {label}
        </Text>
        <Title order={2} fz={17} fw={600}>
          {headline}
        </Title>
      </div>
      <Warnings warnings={cautions.map((message) => ({ code: "report.caution", message }))} />
      {figures.length > 0 && (
        <Figures
          bare
          figures={figures.map((figure) => ({ label: figure.label, value: figureText(figure) }))}
        />
      )}
      {sentences.length > 0 && <Text>{sentences.join(" ")}</Text>}
      {nextStep && (
        <Text className="report-aside" bg="var(--chosen)">
          <b>Next step.</b> {nextStep}
        </Text>
      )}
      {note && (
        <Text className="report-aside" bg="var(--hover)">
          <b>Note.</b> {note}
        </Text>
      )}
      {points.length > 0 && (
        <dl className="report-points">
          {points.map(({ topic, text }) => (
            <div key={topic}>
              <dt>{topic}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
      )}
      {charts.length > 0 && (
        <div className="panels">
          {charts.map((chart) => (
            <PreviewChart key={chart.id} chart={chart} />
          ))}
        </div>
      )}
      {tables.map((table) => (
        <PreviewTable key={table.id} table={table} />
      ))}
    </Stack>
  );
}

/** The same document that the files are written from, in the app's own look. */
export function Preview({
  report: { title, byline, simulated, sections },
}: {
  report: Report;
}): ReactElement {
  return (
    <Stack component="article" aria-label="Preview" gap={12}>
      <Stack className="panel report-section" gap={4} p={16} align="start">
        <Title order={2} fz={22}>
          {title}
        </Title>
        <Text size="xs" c="dimmed">
          {byline}
        </Text>
        {simulated && (
          <span className="tag" data-caution>
            {SIMULATED_NOTICE}
          </span>
        )}
      </Stack>
      {sections.map((section) => (
        <PreviewSection key={section.id} section={section} />
      ))}
    </Stack>
  );
}
