import { Button, Group, List, NumberInput, Stack, Switch, TagsInput, TextInput } from "@mantine/core";
import { useState, type ReactElement } from "react";
import {
  filterSettingsSchema,
  MOST_FRAMES,
  type FilterResult,
  type FilterSettings,
  type FrameCount,
} from "../../../src/model/filter.ts";
import type { MonitorSettings } from "../../../src/model/monitors.ts";
import { countOf, listOf } from "../../../src/model/words.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { EmptyState, Panel } from "../../components/Screen.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import { useJob } from "../../state/jobs.ts";
import { useAnswer } from "../../state/queries.ts";
import { goTo, showPath, useProject } from "../../state/workbench.ts";
import { PathListField } from "./PathListField.tsx";

interface FilterTabProps {
  settings: MonitorSettings;
  hasNetlist: boolean;
  disabled: boolean;
  onSelect(settings: MonitorSettings): void;
}

interface Verdict {
  path: number;
  /** Absent for a path that is undecided. */
  frames?: number;
  why: string;
  needs: string[];
}

const HELD_PIN = /^(.+?)\s*=\s*([01])$/;

const FRAME_COLUMNS: Column<FrameCount>[] = [
  {
    header: "Earlier cycles",
    value: ({ frames }) => frames,
    decimals: 0,
    means: "Cycles unrolled before the one that launches the path. With 0 the registers may hold anything.",
  },
  { header: "Kept", value: ({ kept }) => kept, decimals: 0 },
  {
    header: "Removed",
    value: ({ removed }) => removed,
    decimals: 0,
    means: "Proven unable to carry its transition.",
  },
  {
    header: "Undecided",
    value: ({ undecided }) => undecided,
    decimals: 0,
    means: "Neither proven false nor shown to work. These stay candidates.",
  },
];

const VERDICT_COLUMNS: Column<Verdict>[] = [
  { header: "Path", value: ({ path }) => path, decimals: 0, width: 62 },
  { header: "Verdict", value: ({ frames }) => (frames === undefined ? "Undecided" : "Removed"), width: 86 },
  {
    header: "Cycles",
    value: ({ frames }) => frames,
    decimals: 0,
    width: 66,
    means: "The fewest earlier cycles that show the conflict.",
  },
  { header: "Why", value: ({ why }) => why },
];

function FilterForm({
  initial,
  disabled,
  onRun,
}: {
  initial: FilterSettings;
  disabled: boolean;
  onRun(settings: FilterSettings): void;
}): ReactElement {
  const [frames, setFrames] = useState(initial.frames);
  const [top, setTop] = useState(initial.top ?? "");
  const [held, setHeld] = useState(Object.entries(initial.hold).map(([pin, level]) => `${pin}=${level}`));
  const malformed = held.find((entry) => !HELD_PIN.test(entry));
  const run = (): void => {
    const pins = held.map((entry) => HELD_PIN.exec(entry)!);
    const hold = Object.fromEntries(pins.map(([, pin, level]) => [pin, level === "1" ? 1 : 0] as const));
    onRun({ ...initial, frames, hold, top: top.trim() || undefined });
  };
  return (
    <Stack gap="xs">
      <TagsInput
        size="xs"
        label="Held pins"
        placeholder={held.length > 0 ? "" : "Such as scan_enable=0, then Enter"}
        value={held}
        onChange={setHeld}
        error={malformed && `Write ${malformed} as NAME=0 or NAME=1.`}
      />
      <Group gap="xs" align="end" wrap="nowrap">
        <NumberInput
          label="Earlier cycles"
          w={90}
          flex="none"
          min={0}
          max={MOST_FRAMES}
          allowDecimal={false}
          value={frames}
          onChange={(typed) => setFrames(Number(typed))}
        />
        <TextInput
          label="Top module"
          placeholder="Automatic"
          value={top}
          onChange={({ target }) => setTop(target.value)}
        />
        <Button flex="none" disabled={disabled || malformed !== undefined} onClick={run}>
          Filter and select
        </Button>
      </Group>
    </Stack>
  );
}

function Conflict({ verdict: { path, frames, needs, why } }: { verdict: Verdict }): ReactElement {
  const stages = (
    <Button variant="default" size="compact-xs" onClick={() => showPath(path)}>
      Show its stages
    </Button>
  );
  if (frames === undefined) return <Panel title={`Path ${path} is undecided`} note={why} actions={stages} />;
  const when = frames > 0 ? ` after ${countOf(frames, "earlier cycle")}` : "";
  return (
    <Panel
      title={`Why path ${path} is false`}
      note={`It needs all of these, and the logic cannot give them together${when}.`}
      actions={stages}
    >
      <List size="sm" style={{ overflowWrap: "anywhere" }}>
        {needs.map((need) => (
          <List.Item key={need}>{need}</List.Item>
        ))}
      </List>
    </Panel>
  );
}

function Verdicts({ removals, doubts }: FilterResult): ReactElement {
  const [chosen, setChosen] = useState<number>();
  const rows: Verdict[] = [
    ...removals.flatMap(({ paths, frames, needs, sentence }) =>
      paths.map((path) => ({ path, frames, needs, why: sentence })),
    ),
    ...doubts.flatMap(({ paths, reason }) => paths.map((path) => ({ path, needs: [], why: reason }))),
  ].sort((a, b) => a.path - b.path);
  const shown = rows.find(({ path }) => path === chosen) ?? rows.at(0);
  return (
    <>
      {shown && <Conflict verdict={shown} />}
      <PathTable
        title="Removed and undecided paths"
        columns={VERDICT_COLUMNS}
        rows={rows}
        height={210}
        empty="The filter kept every path."
        isChosen={(row) => row === shown}
        onChoose={({ path }) => setChosen(path)}
      />
    </>
  );
}

function circuitNote({ circuit: { top, gates, registers, blackBoxes } }: FilterResult): string {
  const unknown = blackBoxes.reduce((sum, { count }) => sum + count, 0);
  const cells =
    unknown > 0 ? ` (${listOf(blackBoxes.map(({ cell }) => cell))}), whose outputs may be anything` : "";
  return `${top} has ${countOf(gates, "gate")}, ${countOf(registers, "register")} and ${countOf(unknown, "black box", "black boxes")}${cells}.`;
}

export function FilterTab({ settings, hasNetlist, disabled, onSelect }: FilterTabProps): ReactElement {
  const { project } = useProject();
  const job = useJob("filter");
  const kept = useAnswer("getFilter", hasNetlist ? { project } : undefined).data;
  const filterAndSelect = async (chosen: FilterSettings): Promise<void> => {
    if (await job.start({ project, settings: chosen }))
      onSelect({ ...settings, filter: true, testable: undefined });
  };
  const busy = disabled || Boolean(job.running);
  const isOn = settings.filter && !settings.testable;
  const toggle = (
    <Switch
      label="Use it"
      checked={isOn}
      disabled={busy}
      onChange={() => onSelect({ ...settings, filter: !isOn, testable: undefined })}
    />
  );
  return (
    <>
      <JobStatus job={job} />
      <div className="split">
        <Stack gap={12}>
          {hasNetlist && kept !== undefined && (
            <Panel
              title="False-path filter"
              note="A SAT solver leaves out the paths that the logic cannot exercise."
              actions={toggle}
            >
              <FilterForm
                key={kept?.id}
                initial={kept?.parameters.settings ?? filterSettingsSchema.parse({})}
                disabled={busy}
                onRun={filterAndSelect}
              />
            </Panel>
          )}
          <Panel
            title="Your own list"
            note="Paths that your ATPG tool found testable, in place of the filter: names, numbers, or TestMAX or Tessent definitions."
          >
            <PathListField
              label="Testable paths"
              value={settings.testable}
              onChange={(testable) => onSelect({ ...settings, testable })}
            />
          </Panel>
        </Stack>
        <Stack gap={12}>
          {!hasNetlist && (
            <EmptyState
              title="The project has no netlist."
              text="Import the gate-level Verilog and its Liberty files, and false paths are left out of every selection."
            >
              <Button onClick={() => goTo("data")}>Go to Data</Button>
            </EmptyState>
          )}
          {kept === null && (
            <EmptyState title="The filter has not run yet." text="Choose Filter and select." />
          )}
          {kept && !kept.renumbered && (
            <>
              <DataTable
                title="Paths kept and removed"
                note={circuitNote(kept.result)}
                columns={FRAME_COLUMNS}
                rows={kept.result.byFrames}
                height={160}
              />
              <Verdicts {...kept.result} />
            </>
          )}
          {kept?.renumbered && (
            <EmptyState
              title="A report has been removed since the filter ran."
              text="Choose Filter and select."
            />
          )}
        </Stack>
      </div>
    </>
  );
}
