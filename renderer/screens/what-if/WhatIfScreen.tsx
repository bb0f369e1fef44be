import { Button, Loader, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { Retiming } from "../../../src/model/retime.ts";
import { fixed, percent } from "../../../src/model/words.ts";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { Basis, diagnosticOf, ErrorNotice, LeftOut, Warnings } from "../../components/Notices.tsx";
import { ScopeFilter } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { TabSet } from "../../components/TabSet.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import { useAnswer } from "../../state/queries.ts";
import { goTo, useProject } from "../../state/workbench.ts";
import { Changes } from "./Changes.tsx";
import { cornerHeadline, CornerTab } from "./CornerTab.tsx";
import { Effects } from "./Effects.tsx";
import { Stages } from "./Stages.tsx";
import { useView } from "./view.ts";

const TITLE = "What if";

function figuresOf({ clocks: [limit], changed, agreement }: Retiming): Figure[] {
  const count = (sign: number): string | false =>
    changed.length > 0 &&
    fixed(changed.filter(({ beforePs, afterPs }) => Math.sign(afterPs - beforePs) === sign).length, 0);
  return [
    {
      label: "Fmax",
      value: limit && `${fixed(limit.before.mhz)} MHz`,
      means:
        "Where the slowest reported path just passes, by its mean measured delay, or by its prediction if it has none.",
    },
    { label: "With the changes", value: limit && changed.length > 0 && `${fixed(limit.after.mhz)} MHz` },
    { label: "Paths faster", value: count(-1) },
    { label: "Paths slower", value: count(1) },
    { label: "Paths re-timed", value: agreement && fixed(agreement.paths, 0) },
    {
      label: "Median error",
      value: agreement && percent(agreement.medianError, 2),
      means: "Of the re-timed data delay against the report's, before any change.",
    },
  ];
}

export function WhatIfScreen(): ReactElement {
  const { project, scope } = useProject();
  const { tab, target, whatIf, path: chosen } = useView();
  const predicted = useAnswer("predict", target && { project, target });
  const answer = useAnswer("retime", { project, scope, whatIf });
  const result = answer.error ? undefined : answer.data;
  const limit = result?.clocks[0]?.after.path;
  const path = chosen !== undefined && result?.paths[chosen - 1] ? chosen : (limit ?? 1);
  const choices = useAnswer(
    "swapChoices",
    result && !answer.isFetching ? { project, scope, whatIf, path } : undefined,
  );
  const stages = choices.data?.path === path ? choices.data.stages : [];

  const refusal = answer.error && diagnosticOf(answer.error);
  if (refusal?.code === "retime.missing-files") {
    return (
      <Screen title={TITLE} actions={<ScopeFilter />}>
        <EmptyState title={refusal.message} text={refusal.hint}>
          <Button onClick={() => goTo("data")}>Go to Data</Button>
        </EmptyState>
      </Screen>
    );
  }
  const actions = (
    <>
      {result && answer.isFetching && <Loader size="xs" aria-label="Re-timing" />}
      <ScopeFilter />
    </>
  );
  const changes = (
    <>
      <Changes instances={stages.map(({ instance }) => instance)} />
      <Loaded query={answer}>
        {(shown) => (
          <>
            <Basis prediction={shown.prediction} />
            <Warnings warnings={shown.warnings} />
            <Figures figures={figuresOf(shown)} />
            <ErrorNotice error={choices.error} />
            <Stages
              path={path}
              pathCount={shown.paths.length}
              stages={stages}
              reason={shown.paths[path - 1].reason}
              isLimit={path === limit}
            />
            {shown.agreement && <Effects result={shown} />}
            <LeftOut counts={shown.notRetimed} label="Not re-timed" />
            <Text size="xs" c="dimmed">
              {shown.unseen.join(" ")}
            </Text>
          </>
        )}
      </Loaded>
    </>
  );
  const tabs: Record<string, [string, ReactElement]> = {
    design: ["Change the design", changes],
    corner: ["Another corner", <CornerTab key="corner" answer={predicted} />],
  };
  const isCorner = tab === "corner";
  return (
    <Screen
      title={TITLE}
      headline={isCorner ? cornerHeadline(predicted) : result?.headline}
      actions={!isCorner && actions}
    >
      <TabSet tabs={tabs} value={tab} onChange={(value) => useView.setState({ tab: value })} />
    </Screen>
  );
}
