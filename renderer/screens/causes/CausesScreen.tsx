import { Button, NativeSelect, Text } from "@mantine/core";
import { useEffect, useState, type ReactElement } from "react";
import { conditionSentences } from "../../../src/model/cause-evidence.ts";
import type { RankingSettings } from "../../../src/model/ranking-settings.ts";
import { ExportMenu, type ExportChoice } from "../../components/ExportMenu.tsx";
import { Figures } from "../../components/Figures.tsx";
import { ErrorNotice, LeftOut, Warnings, withoutFlag } from "../../components/Notices.tsx";
import { Renumbered } from "../../components/PathTable.tsx";
import { ScopeFilter } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { TabSet } from "../../components/TabSet.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import { useJob } from "../../state/jobs.ts";
import { outdated } from "../../state/outdated.ts";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { BackgroundTab } from "./BackgroundTab.tsx";
import { CausesTab } from "./CausesTab.tsx";
import { CompareTab } from "./CompareTab.tsx";
import { BeforeAndAfterTab, PredictionsTab } from "./CorrectionTab.tsx";
import { DieDefectsTab } from "./DieDefectsTab.tsx";
import { figuresOf } from "./figures.ts";
import { RankingTab } from "./RankingTab.tsx";
import { RulesTab } from "./RulesTab.tsx";
import { olderRunWarning, runChoice, type DiagnosisRun, type ShownRun } from "./runs.ts";
import { SettingsDialog } from "./SettingsDialog.tsx";
import { diagnoseAndShow, useView } from "./view.ts";

const EXPORTS: ExportChoice[] = [
  { label: "Derates for PrimeTime", what: "derates", format: "primetime" },
  { label: "Derates for Tempus", what: "derates", format: "tempus" },
  { label: "Derates for OpenSTA", what: "derates", format: "opensta" },
  { label: "Full calibration for PrimeTime", what: "calibration", format: "primetime" },
  { label: "Full calibration for Tempus", what: "calibration", format: "tempus" },
  { label: "Full calibration for OpenSTA", what: "calibration", format: "opensta" },
  { label: "Full calibration (CSV)", what: "calibration", format: "csv" },
  { label: "Causes (CSV)", what: "causes" },
  { label: "Defects of single dies (CSV)", what: "die-defects" },
  { label: "Predictions for unmeasured paths (CSV)", what: "predictions" },
  { label: "Paths that would test the rules (CSV)", what: "rule-paths" },
  { label: "Paths that would separate alternatives (CSV)", what: "separating-paths" },
];

function Findings({ run, runs }: { run: ShownRun; runs: DiagnosisRun[] }): ReactElement {
  const tab = useView((view) => view.tab);
  const { result } = run;
  const { dieDefects } = result.causes;
  const basis = conditionSentences(result.causes).join(" ");
  const tabs: Record<string, [string, ReactElement]> = {
    causes: [
      `Causes (${result.causes.causes.filter(({ significant }) => significant).length})`,
      <CausesTab key="causes" diagnosis={result} />,
    ],
    defects: [
      dieDefects ? `Die defects (${dieDefects.length})` : "Die defects",
      <DieDefectsTab key="defects" defects={dieDefects} />,
    ],
    background: ["Library and lots", <BackgroundTab key="background" analysis={result.causes} />],
    rules: [`Rules (${result.rules.rules.length})`, <RulesTab key="rules" analysis={result.rules} />],
    ranking: ["SVR ranking", <RankingTab key="ranking" diagnosis={result} measured={run.parameters} />],
    correction: ["Before and after", <BeforeAndAfterTab key="correction" analysis={result.causes} />],
    predictions: ["Unmeasured paths", <PredictionsTab key="predictions" analysis={result.causes} />],
    compare: ["Compare runs", <CompareTab key="compare" run={run} runs={runs} />],
  };
  return (
    <>
      {basis && (
        <Text size="sm" c="dimmed" style={{ overflowWrap: "anywhere" }}>
          {withoutFlag(basis)}
        </Text>
      )}
      <Figures figures={figuresOf(result)} />
      <Renumbered value={run.renumbered}>
        <TabSet tabs={tabs} value={tab} onChange={(value) => useView.setState({ tab: value })} />
      </Renumbered>
      <LeftOut counts={result.leftOut} />
    </>
  );
}

export function CausesScreen(): ReactElement {
  const { project, scope } = useProject();
  const job = useJob("diagnose");
  const runs = useAnswer("listDiagnoses", { project }).data;
  const kept = useAnswer("getDiagnosis", { project, run: useView((view) => view.run) });
  const families = useAnswer("overview", { project }).data?.families;
  const unsaved = useView((view) => view.unsaved);
  const [editing, setEditing] = useState(false);
  const run = unsaved?.run ?? kept.data;
  // A run that is being replaced because it no longer holds must not be read as the answer meanwhile.
  const shown = job.running && run?.stale ? undefined : run;
  const settings = run?.parameters.settings ?? { seed: 1 };

  const diagnose = (
    chosen: RankingSettings,
    fromSpeedpaths = run?.parameters.fromSpeedpaths,
  ): Promise<void> => diagnoseAndShow(project, { scope, settings: chosen, fromSpeedpaths });
  // The first visit needs no click and no settings.
  useEffect(() => {
    if (runs?.length === 0 && !job.tried) void diagnose(settings);
  });

  const actions = (
    <>
      <ScopeFilter />
      {kept.data && runs && runs.length > 1 && (
        <NativeSelect
          maw={280}
          aria-label="Run"
          value={`${kept.data.id}`}
          data={runs.map(runChoice)}
          onChange={({ target }) => useView.setState({ run: Number(target.value), unsaved: undefined })}
        />
      )}
      {kept.data && !unsaved && <ExportMenu choices={EXPORTS} run={kept.data.id} />}
      <Button variant="default" disabled={!families || Boolean(job.running)} onClick={() => setEditing(true)}>
        Settings
      </Button>
      {run?.parameters.fromSpeedpaths && (
        <Button variant="default" disabled={Boolean(job.running)} onClick={() => diagnose(settings, false)}>
          Use path tests
        </Button>
      )}
      <Button disabled={Boolean(job.running)} onClick={() => diagnose(settings)}>
        {run ? "Diagnose again" : "Diagnose"}
      </Button>
    </>
  );
  return (
    <Screen title="Root causes" headline={shown?.headline} actions={actions}>
      <JobStatus job={job} />
      <ErrorNotice error={kept.error} />
      {shown && (
        <Warnings
          warnings={[
            unsaved?.why,
            olderRunWarning(shown),
            outdated(shown, "Diagnose", scope),
            ...shown.result.warnings,
          ]}
        />
      )}
      {shown && <Findings key={shown.id} run={shown} runs={runs ?? []} />}
      {run === null && job.tried && !job.running && !job.error && (
        <EmptyState title="There is no diagnosis yet." text="Choose Diagnose. It needs no settings." />
      )}
      {editing && families && (
        <SettingsDialog
          families={families}
          initial={settings}
          used={run?.result.svr?.kernels ?? []}
          onDone={(chosen) => {
            setEditing(false);
            if (chosen) void diagnose(chosen);
          }}
        />
      )}
    </Screen>
  );
}
