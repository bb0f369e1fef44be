import { Button, Text } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { NewRun } from "../../../src/app/runs.ts";
import { describePattern, type ConeAnalysis, type ConeSettings } from "../../../src/model/cone.ts";
import { Warnings } from "../../components/Notices.tsx";
import { UnusedScope } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { JobStatus, Loaded } from "../../components/Waiting.tsx";
import { useJob } from "../../state/jobs.ts";
import { outdated } from "../../state/outdated.ts";
import { useAnswer } from "../../state/queries.ts";
import { goTo, useProject } from "../../state/workbench.ts";
import { CycleDialog } from "./CycleDialog.tsx";
import { Findings } from "./Findings.tsx";

export function ConeScreen(): ReactElement {
  const { project } = useProject();
  const job = useJob("cone");
  const answer = useAnswer("getCone", { project });
  const [editing, setEditing] = useState(false);
  const [latest, setLatest] = useState<{ settings: Partial<ConeSettings>; made?: NewRun<ConeAnalysis> }>();
  const kept = answer.data?.run;
  const unsaved = latest?.made?.unsaved ? latest.made : undefined;
  const result = unsaved?.result ?? kept?.result;
  const settings = latest?.settings ?? kept?.parameters ?? {};

  const analyse = async (chosen: Partial<ConeSettings>): Promise<void> =>
    setLatest({ settings: chosen, made: await job.start({ project, settings: chosen }) });
  const chooseButton = (
    <Button
      variant={result ? "filled" : "default"}
      disabled={Boolean(job.running)}
      onClick={() => setEditing(true)}
    >
      Choose the cycle…
    </Button>
  );
  return (
    <Screen
      title="Cone"
      headline={result?.headline}
      actions={
        <>
          <UnusedScope />
          {result && chooseButton}
        </>
      }
    >
      <JobStatus job={job} />
      <Loaded query={answer}>
        {({ hasDesign, patterns, paths }) => (
          <>
            {result && (
              <>
                <Text size="sm" c="dimmed" mt={-8}>
                  {describePattern(result)}
                </Text>
                <Warnings
                  warnings={[
                    unsaved?.unsaved,
                    kept && !unsaved ? outdated({ ...kept, parameters: {} }, "Choose the cycle") : undefined,
                    ...result.warnings,
                  ]}
                />
                <Findings key={unsaved ? JSON.stringify(settings) : kept?.id} result={result} />
              </>
            )}
            {!result && !hasDesign && (
              <EmptyState
                title="Simulating a cycle needs the netlist and its Liberty."
                text="Import both, with the failing pattern. SPEF adds wires and coupling."
              >
                <Button onClick={() => goTo("data")}>Go to Data</Button>
              </EmptyState>
            )}
            {!result && hasDesign && !job.running && (
              <EmptyState
                title="Explain one failing cycle, gate by gate."
                text={`The cycle's two vectors are simulated with delays, to find the endpoint that failed and the gates that made it late. ${patterns.length > 0 ? "Choose the pattern that failed" : "Import the failing pattern on the Data screen"}, or try a generated one.`}
              >
                <Button disabled={paths === 0} onClick={() => analyse({ generate: "slowest" })}>
                  Generate a pattern for the slowest testable path
                </Button>
                {chooseButton}
              </EmptyState>
            )}
            {editing && (
              <CycleDialog
                initial={settings}
                patterns={patterns}
                pathCount={paths}
                onDone={(chosen) => {
                  setEditing(false);
                  if (chosen) void analyse(chosen);
                }}
              />
            )}
          </>
        )}
      </Loaded>
    </Screen>
  );
}
