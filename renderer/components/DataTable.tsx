import { ActionIcon, Text, Tooltip, UnstyledButton } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { useVirtualizer } from "@tanstack/react-virtual";
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from "react";
import { toCsv } from "../../src/model/csv.ts";
import {
  isInPicoseconds,
  PICOSECONDS,
  retitled,
  SCALED_DECIMALS,
  timeScaleOf,
} from "../../src/model/time-scale.ts";
import { fixed, naturalOrder, signed } from "../../src/model/words.ts";
import { download, fileNameFor } from "../state/download.ts";
import { Panel } from "./Screen.tsx";

export interface Column<Row> {
  /** With its unit. A column in "(ps)" is shown in a larger unit where that suits it, and is saved in ps. */
  header: string;
  /** What is sorted and saved. A missing value is shown as a blank, and sorts last. */
  value(row: Row): string | number | undefined;
  /** Makes it a column of numbers. */
  decimals?: number;
  signed?: boolean;
  /** In pixels. Columns without one share what is left. */
  width?: number;
  means?: string;
  /** For hierarchical names: one that does not fit loses its start. */
  keepsEnd?: boolean;
  /** Shown in place of the value. */
  render?(row: Row): ReactNode;
}

export interface DataTableProps<Row> {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  columns: Column<Row>[];
  rows: Row[];
  /** The most that it grows to before it scrolls. */
  height?: number | string;
  onChoose?(row: Row): void;
  isChosen?(row: Row): boolean;
  /** Shown where there are no rows. */
  empty?: string;
}

interface Sort {
  header: string;
  direction: 1 | -1;
}

const ROW_HEIGHT = 26;
const NARROWEST_COLUMN = 90;

function sortRows<Row>(rows: Row[], value: Column<Row>["value"], direction: number): Row[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [value(first), value(second)];
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return (
      direction * (typeof a === "number" && typeof b === "number" ? a - b : naturalOrder(`${a}`, `${b}`))
    );
  });
}

function cellText<Row>(column: Column<Row>, row: Row): string {
  const value = column.value(row);
  return typeof value === "number"
    ? (column.signed ? signed : fixed)(value, column.decimals ?? 0)
    : (value ?? "");
}

function inSuitableUnit<Row>(column: Column<Row>, rows: Row[]): Column<Row> {
  if (!isInPicoseconds(column.header) || column.render) return column;
  const valuePs = column.value as (row: Row) => number | undefined;
  const scale = timeScaleOf(rows.map((row) => valuePs(row) ?? 0));
  if (scale === PICOSECONDS) return column;
  const value = (row: Row): number | undefined => {
    const ps = valuePs(row);
    return ps && ps / scale.psPerUnit;
  };
  return { ...column, header: retitled(column.header, scale), decimals: SCALED_DECIMALS, value };
}

function Header<Row>({
  column,
  sort,
  onSort,
}: {
  column: Column<Row>;
  sort?: Sort;
  onSort(sort: Sort): void;
}): ReactElement {
  const { header, width, decimals, means } = column;
  const direction = sort?.header === header ? sort.direction : undefined;
  const next = direction === -1 || (!direction && decimals === undefined) ? 1 : -1;
  return (
    <th
      style={{ width }}
      data-numeric={decimals}
      aria-sort={direction && (direction > 0 ? "ascending" : "descending")}
    >
      <Tooltip label={means} disabled={!means}>
        <UnstyledButton className={means && "term"} onClick={() => onSort({ header, direction: next })}>
          {header}
          {direction && (direction > 0 ? " ↑" : " ↓")}
        </UnstyledButton>
      </Tooltip>
    </th>
  );
}

function moveOrChoose(event: KeyboardEvent<HTMLElement>): void {
  const row = event.currentTarget;
  const target = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
  if (event.target !== row || (!target && event.key !== "Enter")) return;
  event.preventDefault();
  if (target) (target as HTMLElement).focus();
  else row.click();
}

/** A sortable table in a panel, which saves as CSV. Only the rows in view are in the page. */
export function DataTable<Row>(props: DataTableProps<Row>): ReactElement {
  const {
    title,
    note,
    actions,
    columns,
    rows,
    height = 320,
    onChoose,
    isChosen,
    empty = "Nothing to list.",
  } = props;
  const [sort, setSort] = useState<Sort>();
  const shownColumns = useMemo(() => columns.map((column) => inSuitableUnit(column, rows)), [columns, rows]);
  const sortValue = shownColumns.find(({ header }) => header === sort?.header)?.value;
  const sorted = useMemo(
    () => (sortValue ? sortRows(rows, sortValue, sort!.direction) : rows),
    [rows, sortValue, sort],
  );
  const scroller = useRef<HTMLDivElement>(null);
  // oxlint-disable-next-line react/incompatible-library -- the build does not use React Compiler
  const virtual = useVirtualizer({
    count: sorted.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
    scrollPaddingEnd: ROW_HEIGHT,
  });
  const chosenIndex = isChosen ? sorted.findIndex(isChosen) : -1;
  useEffect(() => {
    if (chosenIndex >= 0) virtual.scrollToIndex(chosenIndex);
    // Only a new choice scrolls to itself: sorting shows the top.
    // oxlint-disable-next-line react/exhaustive-deps
  }, [sorted[chosenIndex]]);

  const shown = virtual.getVirtualItems();
  const save = (): void => {
    const cells = sorted.map((row) => columns.map((column) => column.value(row)));
    download(
      fileNameFor(title, "csv"),
      toCsv(
        columns.map(({ header }) => header),
        cells,
      ),
    );
  };
  const saveButton = (
    <Tooltip label="Save as CSV">
      <ActionIcon variant="subtle" color="gray" size="sm" aria-label={`Save ${title} as CSV`} onClick={save}>
        <IconDownload size={15} />
      </ActionIcon>
    </Tooltip>
  );
  return (
    <Panel
      title={title}
      note={note}
      actions={
        <>
          {actions}
          {saveButton}
        </>
      }
    >
      <div className="data-table" ref={scroller} style={{ maxHeight: height }} tabIndex={0}>
        <table
          aria-label={title}
          style={{ minWidth: columns.reduce((sum, { width = NARROWEST_COLUMN }) => sum + width, 0) }}
        >
          <thead>
            <tr style={{ height: ROW_HEIGHT }}>
              {shownColumns.map((column) => (
                <Header key={column.header} column={column} sort={sort} onSort={setSort} />
              ))}
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden style={{ height: shown[0]?.start ?? 0 }} />
            {shown.map(({ index }) => (
              <tr
                key={index}
                style={{ height: ROW_HEIGHT }}
                aria-current={index === chosenIndex}
                {...(onChoose && {
                  tabIndex: 0,
                  onClick: () => onChoose(sorted[index]),
                  onKeyDown: moveOrChoose,
                })}
              >
                {shownColumns.map((column) => (
                  <td
                    key={column.header}
                    data-numeric={column.decimals}
                    data-keeps-end={column.keepsEnd}
                    title={cellText(column, sorted[index])}
                  >
                    {column.render ? (
                      column.render(sorted[index])
                    ) : (
                      <bdi>{cellText(column, sorted[index])}</bdi>
                    )}
                  </td>
                ))}
              </tr>
            ))}
            <tr aria-hidden style={{ height: virtual.getTotalSize() - (shown.at(-1)?.end ?? 0) }} />
          </tbody>
        </table>
        {rows.length === 0 && (
          <Text c="dimmed" p="xs">
            {empty}
          </Text>
        )}
      </div>
    </Panel>
  );
}
