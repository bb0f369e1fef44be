import { Button, NativeSelect, NumberInput, Text } from "@mantine/core";
import { useState, type FormEvent, type ReactElement, type ReactNode } from "react";
import { METHOD_TITLES, METHODS, type Method, type MonitorSettings } from "../../../src/model/monitors.ts";
import { countOf, fixed, percent } from "../../../src/model/words.ts";
import { ExportMenu, type ExportChoice } from "../../components/ExportMenu.tsx";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { ErrorNotice, LeftOut, Warnings } from "../../components/Notices.tsx";
import { Renumbered } from "../../components/PathTable.tsx";
import { UnusedScope } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { TabSet } from "../../components/TabSet.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import { outdated } from "../../state/outdated.ts";
import { useAnswer } from "../../state/queries.ts";
import { runOption } from "../../state/run-label.ts";
import { goTo, useProject } from "../../state/workbench.ts";
import { ChosenTab } from "./ChosenTab.tsx";
import { ClustersTab } from "./ClustersTab.tsx";
import { CoverageTab, UncoveredTab } from "./CoverageTab.tsx";
import { FilterTab } from "./FilterTab.tsx";
import { SettingsDialog } from "./SettingsDialog.tsx";
import { useSelection } from "./useSelection.ts";
import { useView, type ShownRun } from "./view.ts";
import { WeightsTab } from "./WeightsTab.tsx";

const EXPORTS: ExportChoice[] = [
  { label: "Path definitions for TestMAX", what: "monitors", format: "testmax" },
  { label: "Path definitions for Tessent", what: "monitors", format: "tessent" },
  { label: "The chosen paths (CSV)", what: "monitors", format: "csv" },
  { label: "A blank table for the tester's results (CSV)", what: "monitors", format: "tester-table" },
];

function figuresOf({ result, study }: ShownRun): Figure[] {
  const { byKind, proof } = result;
  return [
    ...byKind.slice(0, 4).map(({ kind, covered, effects }) => ({
      label: kind,
      value: `${fixed(covered, 0)} of ${fixed(effects, 0)}`,
      means:
        "Each is a feature: something that silicon might treat differently from the timing model. It is covered if a chosen path crosses it.",
    })),
    {
      label: "Proven limit",
      value: proof && proof.bound < 1 && percent(proof.bound, 1),
      means: "No choice of this many paths covers more, counted by risk weight.",
    },
    {
      label: "The elbow suggests",
      value: study?.suggestedCount !== undefined && countOf(study.suggestedCount, "path"),
      means: "Beyond this count, more clusters describe the paths little better. A rough guide.",
    },
    {
      label: "Enough for full coverage",
      value: study && countOf(study.countForAll, "path"),
      means: "This many paths can cover 100%.",
    },
  ];
}

interface SelectFormProps {
  settings: MonitorSettings;
  /** How many paths the selection on show has. */
  count?: number;
  disabled: boolean;
  onSelect(settings: MonitorSettings): void;
}

function SelectForm({ settings, count: shown, disabled, onSelect }: SelectFormProps): ReactElement {
  const [count, setCount] = useState(settings.count ?? shown);
  const [method, setMethod] = useState(settings.method);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    onSelect({ ...settings, count, method });
  };
  return (
    <form onSubmit={submit} style={{ display: "contents" }}>
      <NumberInput
        aria-label="Number of paths"
        w={96}
        min={1}
        allowDecimal={false}
        hideControls
        rightSection={
          <Text size="xs" c="dimmed">
            paths
          </Text>
        }
        rightSectionWidth={44}
        value={count ?? ""}
        onChange={(typed) => setCount(Number(typed) || undefined)}
      />
      <NativeSelect
        aria-label="Method"
        value={method}
        data={METHODS.map((value) => ({ value, label: METHOD_TITLES[value] }))}
        onChange={({ target }) => setMethod(target.value as Method)}
      />
      <Button type="submit" disabled={disabled}>
        Select
      </Button>
    </form>
  );
}

export function MonitorsScreen(): ReactElement {
  const { project } = useProject();
  const { data: choices, error: choicesError } = useAnswer("selectionChoices", { project });
  const runs = useAnswer("listSelections", { project }).data ?? [];
  const { run, error, settings, job, studyJob, select, startStudy } = useSelection();
  const { tab, unsaved } = useView();
  const [editing, setEditing] = useState(false);
  if (choices?.paths === 0) {
    return (
      <Screen title="Monitors" actions={<UnusedScope />}>
        <EmptyState
          title="There are no paths to choose from."
          text="Import a timing report. No measurements are needed; with a netlist and its Liberty files, false paths are left out."
        >
          <Button onClick={() => goTo("data")}>Go to Data</Button>
        </EmptyState>
      </Screen>
    );
  }

  const busy = Boolean(job.running);
  const pending = studyJob.running ? (
    <JobStatus job={studyJob} />
  ) : (
    <>
      <ErrorNotice error={studyJob.error} />
      <EmptyState
        title="The methods have not been compared yet."
        text="This runs every method at several counts, and clusters the paths."
      >
        <Button disabled={busy || run?.renumbered} onClick={startStudy}>
          Compare the methods
        </Button>
      </EmptyState>
    </>
  );
  const tabs: Record<string, [string, ReactNode]> | undefined =
    run && choices
      ? {
          paths: [`Chosen paths (${run.result.monitors.length})`, <ChosenTab key="paths" run={run} />],
          coverage: [
            "Methods compared",
            run.study ? <CoverageTab key="coverage" run={run} study={run.study} /> : pending,
          ],
          uncovered: [
            `Not covered (${fixed(run.result.uncovered.length, 0)})`,
            <UncoveredTab key="uncovered" run={run} />,
          ],
          clusters: [
            "Clusters",
            run.study ? <ClustersTab key="clusters" run={run} study={run.study} /> : pending,
          ],
          weights: [
            "Risk weights",
            <WeightsTab
              key={run.id}
              settings={settings}
              cells={choices.cells}
              disabled={busy}
              onSelect={select}
            />,
          ],
          filter: [
            "False paths",
            <FilterTab
              key="filter"
              settings={settings}
              hasNetlist={choices.hasNetlist}
              disabled={busy}
              onSelect={select}
            />,
          ],
        }
      : undefined;
  const actions = (
    <>
      <UnusedScope />
      {run?.id !== undefined && runs.length > 1 && (
        <NativeSelect
          maw={250}
          aria-label="Run"
          value={`${run.id}`}
          data={runs.map((one) =>
            runOption(
              one,
              `${METHOD_TITLES[one.method]}${one.count ? `, ${countOf(one.count, "path")}` : ""}`,
            ),
          )}
          onChange={({ target }) =>
            useView.setState({ run: Number(target.value), monitor: undefined, unsaved: undefined })
          }
        />
      )}
      {run?.id !== undefined && <ExportMenu choices={EXPORTS} run={run.id} />}
      <Button variant="default" disabled={!choices || busy} onClick={() => setEditing(true)}>
        Settings
      </Button>
      <SelectForm
        key={run?.id}
        settings={settings}
        count={run?.result.monitors.filter(({ role }) => role !== "existing").length}
        disabled={busy}
        onSelect={select}
      />
    </>
  );
  return (
    <Screen title="Monitors" headline={run?.result.headline} actions={actions}>
      {run && !run.result.warnings.some(({ message }) => message === run.result.filtering.sentence) && (
        <Text c="dimmed" mt={-8}>
          {run.result.filtering.sentence}
        </Text>
      )}
      <JobStatus job={job} />
      <ErrorNotice error={error ?? choicesError} />
      {run && tabs && (
        <>
          <Warnings warnings={[unsaved?.why, outdated(run, "Select"), ...run.result.warnings]} />
          <Figures figures={figuresOf(run)} />
          <Renumbered value={run.renumbered}>
            <TabSet tabs={tabs} value={tab} onChange={(chosen) => useView.setState({ tab: chosen })} />
          </Renumbered>
          <LeftOut counts={run.result.leftOut} />
        </>
      )}
      {run === null && !busy && (
        <EmptyState
          title="No paths have been chosen yet."
          text="Choose Select. It needs no settings and no measurements."
        >
          {choices?.hasNetlist && (
            <Button variant="default" onClick={() => select({ ...settings, filter: false })}>
              Select without the false-path filter
            </Button>
          )}
        </EmptyState>
      )}
      {editing && choices && (
        <SettingsDialog
          choices={choices}
          initial={settings}
          onDone={(chosen) => {
            setEditing(false);
            if (chosen) void select(chosen);
          }}
        />
      )}
    </Screen>
  );
}
