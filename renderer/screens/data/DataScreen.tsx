import { Group, Progress, Stack, Text } from "@mantine/core";
import { IconCheck, IconMinus } from "@tabler/icons-react";
import type { ReactElement } from "react";
import type { Overview } from "../../../src/app/overview.ts";
import type { Exclusion } from "../../../src/model/timing.ts";
import { countOf, fixed, percent } from "../../../src/model/words.ts";
import { Warnings } from "../../components/Notices.tsx";
import { UnusedScope } from "../../components/ScopeFilter.tsx";
import { EmptyState, Panel, Screen } from "../../components/Screen.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import { AddFilesButtons } from "../../import/FileButtons.tsx";
import { ResumedImport } from "../../import/ResumedImport.tsx";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { Corners } from "./Corners.tsx";
import { Files } from "./Files.tsx";
import { FindCausesButton } from "./FindCausesButton.tsx";

const EXCLUSIONS: Record<Exclusion, string> = {
  hold: "hold checks",
  unconstrained: "unconstrained",
  borrowing: "through latches that borrow time",
  "no-clock": "without a clock",
  "other-corner": "not timed at the tester's condition",
};

function headlineOf({
  sources,
  paths,
  measuredPaths,
  dies,
  measurements,
  matches,
}: Overview): string | undefined {
  if (sources.length === 0) return undefined;
  const silicon = `${countOf(measurements, "result")} on ${countOf(dies, "die")}`;
  if (paths === 0 && measurements === 0) return "There is no timing report and no tester data yet.";
  if (paths === 0) return `There are ${silicon}, and no timing report to compare them with.`;
  if (measurements > 0)
    return `${fixed(measuredPaths, 0)} of ${countOf(paths, "path")} have silicon data: ${silicon}.`;
  return Object.keys(matches).length > 0
    ? `None of the tester data joins to one of the ${countOf(paths, "path")}.`
    : `There are ${countOf(paths, "path")}. Add tester data to diagnose them.`;
}

function Features({ families }: Overview): ReactElement {
  return (
    <Panel
      title="What the diagnosis can look at"
      note="A type of feature is tried where the files give it values that differ."
    >
      <Stack gap={3}>
        {families
          .toSorted((a, b) => Number(b.available) - Number(a.available))
          .map(({ id, title, needs, available }) => (
            <Group key={id} gap={7} wrap="nowrap" align="start">
              {available ? (
                <IconCheck
                  size={15}
                  color="var(--accent)"
                  role="img"
                  aria-label="In play"
                  style={{ flex: "none" }}
                />
              ) : (
                <IconMinus size={15} role="img" aria-label="Missing" style={{ flex: "none" }} />
              )}
              <Text size="sm" lh={1.25} c={available ? undefined : "dimmed"}>
                {title}
                {!available && `: needs ${needs}`}
              </Text>
            </Group>
          ))}
      </Stack>
    </Panel>
  );
}

function Joins({ shares }: Overview): ReactElement {
  return (
    <Panel title="Names that join" note="Of those on the reported paths.">
      <Stack gap={8}>
        {shares.map(({ what, joined, total }) => (
          <div key={what}>
            <Group justify="space-between" wrap="nowrap">
              <Text size="sm">
                {fixed(joined, 0)} of {fixed(total, 0)} {what}
              </Text>
              <Text size="sm" fw={600}>
                {percent(Math.floor((1000 * joined) / total) / 1000, joined === total ? 0 : 1)}
              </Text>
            </Group>
            <Progress
              aria-label={what}
              size={3}
              value={(100 * joined) / total}
              color={joined === total ? undefined : "orange"}
            />
          </div>
        ))}
      </Stack>
    </Panel>
  );
}

function Clocks({ clocks, excludedPaths }: Overview): ReactElement {
  return (
    <Panel
      title="Predictions"
      note="A path's prediction is its capture edge less its launch edge, less its slack."
    >
      {clocks.map(({ clock, periodPs, from, scaledPaths }, i) => (
        <Text key={i} size="sm">
          Clock {clock}: {fixed(periodPs)} ps{from !== "report" && ", from the report's edges"}.
          {scaledPaths > 0 &&
            ` Measured periods are scaled on ${countOf(scaledPaths, "half-cycle or multicycle path")}.`}
        </Text>
      ))}
      {Object.entries(excludedPaths).map(([why, count]) => (
        <Text key={why} size="sm">
          Kept without a prediction: {countOf(count, "path")}, {EXCLUSIONS[why as Exclusion]}.
        </Text>
      ))}
    </Panel>
  );
}

export function DataScreen(): ReactElement {
  const { project } = useProject();
  const query = useAnswer("overview", { project });
  const actions = (
    <>
      <UnusedScope />
      <AddFilesButtons />
      {Boolean(query.data?.measurements) && <FindCausesButton />}
    </>
  );
  return (
    <Screen title="Data" headline={query.data && headlineOf(query.data)} actions={actions}>
      <ResumedImport />
      <Loaded query={query}>
        {(overview) =>
          overview.sources.length === 0 ? (
            <EmptyState
              title="This project is empty."
              text="Drop a timing report and tester data anywhere in this window."
            />
          ) : (
            <>
              <Warnings warnings={overview.warnings} />
              <div className="split" style={{ gridTemplateColumns: "minmax(0, 3fr) minmax(320px, 2fr)" }}>
                <Files overview={overview} />
                <Stack gap={12}>
                  {overview.libraries.length > 0 && <Corners {...overview} />}
                  {overview.shares.length > 0 && <Joins {...overview} />}
                  <Features {...overview} />
                  {overview.clocks.length + Object.keys(overview.excludedPaths).length > 0 && (
                    <Clocks {...overview} />
                  )}
                </Stack>
              </div>
            </>
          )
        }
      </Loaded>
    </Screen>
  );
}
