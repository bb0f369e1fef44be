import { Button, Text, Tooltip } from "@mantine/core";
import { useState, type ReactElement } from "react";
import { speedpathSettingsSchema, type SpeedpathSettings } from "../../../src/model/speedpaths.ts";
import { ExportMenu, type ExportChoice } from "../../components/ExportMenu.tsx";
import { Basis, Warnings } from "../../components/Notices.tsx";
import { Renumbered } from "../../components/PathTable.tsx";
import { ScopeFilter } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { JobStatus, Loaded } from "../../components/Waiting.tsx";
import { useJob } from "../../state/jobs.ts";
import { outdated } from "../../state/outdated.ts";
import { useAnswer } from "../../state/queries.ts";
import { goTo, useProject } from "../../state/workbench.ts";
import { diagnoseAndShow } from "../causes/view.ts";
import { Findings } from "./Findings.tsx";
import { PatternsDialog } from "./PatternsDialog.tsx";
import { SettingsDialog } from "./SettingsDialog.tsx";
import { useView } from "./view.ts";

const TARGET_EXPORTS: ExportChoice[] = [
  { label: "Next round's targets for TestMAX", what: "targets", format: "testmax" },
  { label: "Next round's targets for Tessent", what: "targets", format: "tessent" },
  { label: "Next round's targets (CSV)", what: "targets" },
];
const RANKING_EXPORT: ExportChoice = { label: "Ranking (CSV)", what: "speedpaths" };
const DEFAULTS = speedpathSettingsSchema.parse({});

function DiagnoseButton(): ReactElement {
  const { project, scope } = useProject();
  const job = useJob("diagnose");
  const diagnose = (): void => {
    void diagnoseAndShow(project, { scope, settings: { seed: 1 }, fromSpeedpaths: true });
    goTo("causes");
  };
  return (
    <Tooltip label="Diagnose the path delays that these patterns resolve">
      <Button variant="default" disabled={Boolean(job.running)} onClick={diagnose}>
        Find root causes
      </Button>
    </Tooltip>
  );
}

export function SpeedpathsScreen(): ReactElement {
  const { project, scope } = useProject();
  const job = useJob("speedpaths");
  const kept = useAnswer("getSpeedpaths", { project });
  const unsaved = useView((view) => view.unsaved);
  const [dialog, setDialog] = useState<"settings" | "patterns">();
  const run = unsaved?.run ?? kept.data;
  const settings = run?.parameters.settings ?? DEFAULTS;

  const learn = async (chosen: SpeedpathSettings): Promise<void> => {
    const made = await job.start({ project, scope, settings: chosen });
    if (!made) return;
    const own = {
      parameters: { scope, settings: chosen },
      result: made.result,
      stale: false,
      renumbered: false,
    };
    useView.setState({ path: undefined, unsaved: made.unsaved && { run: own, why: made.unsaved } });
  };

  const actions = (
    <>
      <ScopeFilter />
      {!unsaved && <ExportMenu choices={run ? [...TARGET_EXPORTS, RANKING_EXPORT] : TARGET_EXPORTS} />}
      <Button variant="default" disabled={Boolean(unsaved)} onClick={() => setDialog("patterns")}>
        Generate patterns
      </Button>
      {run && <DiagnoseButton />}
      <Button variant="default" disabled={Boolean(job.running)} onClick={() => setDialog("settings")}>
        Settings
      </Button>
      <Button disabled={Boolean(job.running)} onClick={() => learn(settings)}>
        {run ? "Learn again" : "Learn"}
      </Button>
    </>
  );
  return (
    <Screen title="Speedpaths" headline={run?.result.headline} actions={actions}>
      {run && (
        <Text fz={14} mt={-6}>
          {run.result.advice.sentence}
        </Text>
      )}
      <Basis prediction={run?.result.prediction} />
      <JobStatus job={job} />
      <Loaded query={kept}>{() => null}</Loaded>
      {run && <Warnings warnings={[unsaved?.why, outdated(run, "Learn", scope), ...run.result.warnings]} />}
      {run && (
        <Renumbered value={run.renumbered}>
          <Findings run={run} />
        </Renumbered>
      )}
      {run === null && !job.running && (
        <EmptyState
          title="Speedpaths are learned from pattern results."
          text="Choose Learn. It needs each pattern's shortest passing period on each die (die,pattern,min_period_ps, or STDF), and either a pattern,path table or the two-vector patterns with the netlist. With no patterns yet, Export or Generate patterns starts from the timing report's slowest paths."
        />
      )}
      {dialog === "settings" && (
        <SettingsDialog
          initial={settings}
          onDone={(chosen) => {
            setDialog(undefined);
            if (chosen) void learn(chosen);
          }}
        />
      )}
      {dialog === "patterns" && (
        <PatternsDialog
          initialTargets={settings.targets}
          suspects={run?.result.untested.length ?? 0}
          onClose={() => setDialog(undefined)}
        />
      )}
    </Screen>
  );
}
