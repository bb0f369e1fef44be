import { Button, TextInput } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { IconSearch } from "@tabler/icons-react";
import { useMemo, useState, type ReactElement } from "react";
import type { PathRow } from "../../../src/app/paths.ts";
import { megahertz, signedTimeText } from "../../../src/model/time-scale.ts";
import { countOf } from "../../../src/model/words.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { FrequencySwitch, useAsFrequency } from "../../components/FrequencySwitch.tsx";
import { Basis, Warnings } from "../../components/Notices.tsx";
import { ScopeFilter } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import { useAnswer } from "../../state/queries.ts";
import { useProject, useWorkbench, type PathSelection } from "../../state/workbench.ts";
import { PathDetail } from "./PathDetail.tsx";

const SEARCH_AFTER_MS = 150;
/** Below this, one decimal would leave too few digits. */
const SLOW_MHZ = 10;

const COLUMNS: Column<PathRow>[] = [
  { header: "Path", value: (row) => row.path, render: (row) => row.path, decimals: 0, width: 62 },
  { header: "Name", value: (row) => row.label ?? row.name, width: 128 },
  { header: "Startpoint", value: (row) => row.startpoint || undefined, keepsEnd: true },
  { header: "Endpoint", value: (row) => row.endpoint || undefined, keepsEnd: true },
  { header: "Corner", value: (row) => row.corner },
  {
    header: "Not compared",
    value: (row) => row.exclusion,
    width: 110,
    means:
      "Hold, unconstrained and time-borrowing paths have no prediction for a path-delay test, nor have those that cannot be timed at the tester's corner. Their delays are the report's.",
  },
  { header: "Stages", value: (row) => row.stages || undefined, decimals: 0, width: 68 },
  { header: "Slack (ps)", value: (row) => row.slackPs, decimals: 1, width: 92 },
  { header: "Predicted (ps)", value: (row) => row.predictedPs, decimals: 1, width: 114 },
  {
    header: "Measured (ps)",
    value: (row) => row.measuredPs,
    decimals: 1,
    width: 114,
    means: "The mean over dies, from launch to capture.",
  },
  {
    header: "Mismatch (ps)",
    value: (row) => row.mismatchPs,
    decimals: 1,
    signed: true,
    width: 114,
    means: "Measured minus predicted. Positive is slow.",
  },
  {
    header: "σ (ps)",
    value: (row) => row.deviationPs,
    decimals: 1,
    width: 68,
    means: "The standard deviation over dies.",
  },
  { header: "Dies", value: (row) => row.dies || undefined, decimals: 0, width: 56 },
];

/** The rows of these paths, in their order. */
function numbered(rows: PathRow[], paths: number[]): PathRow[] {
  const byNumber = new Map(rows.map((row) => [row.path, row]));
  return paths.flatMap((path) => byNumber.get(path) ?? []);
}

function headlineOf(rows: PathRow[], selection?: PathSelection): string {
  const measured = rows.filter(({ mismatchPs }) => mismatchPs !== undefined);
  const which = `${countOf(rows.length, "path")}${selection ? ` ${selection.title}` : ""}`;
  if (measured.length === 0) return rows.length === 0 ? `There are ${which}.` : `${which}, none measured.`;
  const worst = measured.reduce((a, b) => (b.mismatchPs! > a.mismatchPs! ? b : a));
  const share = measured.length === rows.length ? "all" : measured.length.toLocaleString("en-US");
  return `${which}, ${share} measured. Path ${worst.path} has the largest mismatch: ${signedTimeText(worst.mismatchPs!)}.`;
}

/** The columns that a frequency can stand in for, as the clock at which the path just passes. */
function inMegahertz(column: Column<PathRow>, rows: PathRow[]): Column<PathRow> {
  if (!["Predicted (ps)", "Measured (ps)"].includes(column.header)) return column;
  const value = (row: PathRow): number | undefined =>
    megahertz((column.value(row) as number | undefined) ?? 0, row.cycles);
  return {
    ...column,
    header: column.header.replace("ps", "MHz"),
    value,
    decimals: rows.some((row) => value(row)! < SLOW_MHZ) ? 4 : 1,
    width: 128,
    means: "The clock frequency at which the path just passes.",
  };
}

function PathBrowser({ rows }: { rows: PathRow[] }): ReactElement {
  const { project, scope } = useProject();
  const asFrequency = useAsFrequency();
  const [search, setSearch] = useState("");
  const [settledSearch] = useDebouncedValue(search.trim(), SEARCH_AFTER_MS);
  const found = useAnswer(
    "findPaths",
    settledSearch ? { project, scope, search: settledSearch } : undefined,
  ).data;
  const shown = useMemo(() => (found ? numbered(rows, found) : rows), [rows, found]);
  const columns = useMemo(() => {
    const filled = COLUMNS.filter(({ value }) => rows.some((row) => value(row) !== undefined));
    return asFrequency ? filled.map((column) => inMegahertz(column, rows)) : filled;
  }, [rows, asFrequency]);
  const path = useWorkbench((state) => state.shownPath) ?? shown.at(0)?.path;
  const detail = useAnswer("pathDetail", path === undefined ? undefined : { project, scope, path });
  return (
    <>
      <DataTable
        title="Paths"
        note={found && `${countOf(shown.length, "path matches", "paths match")}.`}
        actions={
          <TextInput
            w={340}
            aria-label="Find a path"
            placeholder="Number, name, cell or instance, with * and ?"
            leftSection={<IconSearch size={14} />}
            value={search}
            onChange={(event) => {
              setSearch(event.target.value);
              useWorkbench.setState({ shownPath: undefined });
            }}
          />
        }
        columns={columns}
        rows={shown}
        height="max(208px, 30vh)"
        empty="No path matches."
        isChosen={(row) => row.path === path}
        onChoose={(row) => useWorkbench.setState({ shownPath: row.path })}
      />
      {path !== undefined && <Loaded query={detail}>{(data) => <PathDetail detail={data} />}</Loaded>}
    </>
  );
}

export function PathsScreen(): ReactElement {
  const query = useAnswer("listPaths", useProject());
  const prediction = useAnswer("predictionBasis", useProject()).data;
  const selection = useWorkbench((state) => state.selection);
  const rows = useMemo(
    () => (selection ? numbered(query.data ?? [], selection.paths) : (query.data ?? [])),
    [query.data, selection],
  );
  const actions = (
    <>
      {selection && (
        <Button variant="default" onClick={() => history.back()}>
          Back
        </Button>
      )}
      {selection && (
        <Button variant="default" onClick={() => useWorkbench.setState({ selection: undefined })}>
          Show all paths
        </Button>
      )}
      <ScopeFilter />
      <FrequencySwitch />
    </>
  );
  return (
    <Screen
      title="Paths"
      headline={query.data?.length ? headlineOf(rows, selection) : undefined}
      actions={actions}
    >
      <Basis prediction={prediction} />
      <Warnings warnings={[prediction?.otherCorner]} />
      <Loaded query={query}>
        {(all) =>
          all.length > 0 ? (
            <PathBrowser rows={rows} />
          ) : (
            <EmptyState
              title="There are no paths yet."
              text="Drop a timing report anywhere in this window."
            />
          )
        }
      </Loaded>
    </Screen>
  );
}
