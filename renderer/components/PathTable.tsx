import { createContext, use, useMemo, type ReactElement } from "react";
import type { PathEnds } from "../../src/model/design.ts";
import { useAnswer } from "../state/queries.ts";
import { useProject } from "../state/workbench.ts";
import { DataTable, type Column, type DataTableProps } from "./DataTable.tsx";

/** True around a run whose path numbers no longer hold, so that they are not looked up among today's paths. */
export const Renumbered = createContext(false);

function endColumns(ends: PathEnds[]): Column<{ path: number }>[] {
  return [
    {
      header: "Startpoint",
      value: ({ path }) => ends[path - 1]?.startpoint || undefined,
      keepsEnd: true,
      width: 160,
    },
    {
      header: "Endpoint",
      value: ({ path }) => ends[path - 1]?.endpoint || undefined,
      keepsEnd: true,
      width: 160,
    },
    { header: "Report slack (ps)", value: ({ path }) => ends[path - 1]?.slackPs, decimals: 1, width: 122 },
  ];
}

/** A table with a row for each path. It adds the path's start, end and slack where `columns` lacks them. */
export function PathTable<Row extends { path: number }>({
  columns,
  ...table
}: DataTableProps<Row>): ReactElement {
  const { project } = useProject();
  const ends = useAnswer("pathEnds", use(Renumbered) ? undefined : { project }).data;
  const all = useMemo(() => {
    const headers = columns.map(({ header }) => header.replace(/^Slack/, "Report slack"));
    const added = ends ? endColumns(ends).filter(({ header }) => !headers.includes(header)) : [];
    return [...columns, ...added];
  }, [columns, ends]);
  return <DataTable {...table} columns={all} />;
}
