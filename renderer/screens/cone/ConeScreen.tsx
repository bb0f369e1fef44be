import { Button, Tabs, Text } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { NewRun } from "../../../src/app/runs.ts";
import {
  describePattern,
  totalPushOut,
  type ConeAnalysis,
  type ConeSettings,
  type Explanation,
} from "../../../src/model/cone.ts";
import { fixed, percent } from "../../../src/model/words.ts";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { Warnings } from "../../components/Notices.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { JobStatus, Loaded } from "../../components/Waiting.tsx";
import { useJob } from "../../state/jobs.ts";
import { useAnswer } from "../../state/queries.ts";
import { goTo, useProject } from "../../state/workbench.ts";
import { Candidates } from "./Candidates.tsx";
import { CycleDialog } from "./CycleDialog.tsx";
import { Drawing } from "./Drawing.tsx";
import { EvidencePanels } from "./Evidence.tsx";

const STALE = {
  code: "run.stale",
  message: "Files have been imported or removed since this run.",
  hint: "Choose the cycle again to bring it up to date.",
};

function figuresOf(explanation: Explanation): Figure[] {
  const { needsPs, stages, linearError, isFragile } = explanation;
  const pushOut = totalPushOut(explanation);
  return [
    {
      label: "Needs",
      value: `${fixed(needsPs, 0)} ps`,
      means:
        "The shortest launch-to-capture time that catches its last transition, with skew and setup but no margin.",
    },
    {
      label: "Multiple-input switching",
      value: `${stages.filter(({ multipleSwitch }) => multipleSwitch).length} of ${stages.length} stages`,
      means: "Gates where two inputs switch so close together that both affect the endpoint.",
    },
    {
      label: "Push-out, all neighbours",
      value: pushOut && `≤ ${fixed(pushOut.allPs, 0)} ps`,
      means: "The most that coupling can add to the stages of the main path, whatever the pattern.",
    },
    {
      label: "Push-out, this cycle",
      value: pushOut && `≤ ${fixed(pushOut.filteredPs, 0)} ps`,
      means: "Without the neighbours that do not switch against their victim.",
    },
    {
      label: "Linear model's error",
      value: isFragile ? "May not hold" : percent(linearError, 2),
      means:
        "The worst error of the sensitivities in 20 full simulations with 3% variation of each gate. A large error means that small changes alter the causal path.",
    },
  ];
}

function Findings({ result }: { result: ConeAnalysis }): ReactElement {
  const { candidates, explanations } = result;
  const [shown, setShown] = useState<Explanation | undefined>(explanations[0]);
  const choose = (name: string): void =>
    setShown(explanations.find(({ endpoint }) => endpoint === name) ?? shown);
  const list = <Candidates candidates={candidates} chosen={shown?.endpoint} onChoose={choose} />;
  if (!shown) return list;
  return (
    <>
      <Figures figures={figuresOf(shown)} />
      <Drawing {...shown} />
      <Tabs defaultValue="path">
        <Tabs.List mb={12}>
          <Tabs.Tab value="path">Causal path</Tabs.Tab>
          <Tabs.Tab value="sensitivities">Sensitivities</Tabs.Tab>
          <Tabs.Tab value="coupling">Coupling</Tabs.Tab>
          <Tabs.Tab value="endpoints">Endpoints ({fixed(candidates.length, 0)})</Tabs.Tab>
        </Tabs.List>
        <EvidencePanels explanation={shown} />
        <Tabs.Panel value="endpoints">{list}</Tabs.Panel>
      </Tabs>
    </>
  );
}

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
    <Screen title="Cone" headline={result?.headline} actions={result && chooseButton}>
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
                    kept?.stale && !unsaved ? STALE : undefined,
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
