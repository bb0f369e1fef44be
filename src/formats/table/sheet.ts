import { InputError, type Diagnostic } from "../../model/diagnostic.ts";

/** A row with at least one cell that is not blank. Its cells are trimmed. */
export interface Row {
  cells: string[];
  line: number;
  /** The file ends in this row, without a line end. */
  unterminated?: boolean;
}

/** A text table, or one sheet of a workbook. */
export interface Sheet {
  file: string;
  /** Only a workbook's sheets have one. */
  name?: string;
  /** Only a text table has one. */
  delimiter?: string;
  /** The first rows, from which the layout is guessed. */
  top: Row[];
  forEachRow(onRow: (row: Row) => void): Promise<void>;
}

export const TOP_ROWS = 1200;

export type Place = Pick<Sheet, "file" | "name">;

export function diagnosticAt(
  { file, name }: Place,
  line: number | undefined,
  { code, message, hint }: Diagnostic,
): Diagnostic {
  return { code, file, line, message: name === undefined ? message : `Sheet "${name}": ${message}`, hint };
}

export function errorAt(place: Place, line: number | undefined, fault: Diagnostic): InputError {
  return new InputError(diagnosticAt(place, line, fault));
}

/** A cell or header as a message shows it. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function isComment({ cells }: Row): boolean {
  return cells[0].startsWith("#") && !/^#(N\/A|[A-Z/0]+[!?])$/.test(cells[0]);
}

/** How many cells a row has, without the blank ones at its end. */
export function spanOf({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/**
 * Remembers what `make` returned for each combination of the cells at `indexes`, so that the work of
 * understanding a die or a test is done once and not on each of millions of rows.
 */
export function onceForCells<T>(indexes: number[], make: (row: Row) => T): (row: Row) => T {
  type Node = { key: string; next?: Map<string, Node>; last?: Node; made?: T };
  // The key is copied, because a slice would keep its whole block of text alive.
  const newNode = (key: string): Node => ({
    key: structuredClone(key),
    next: undefined,
    last: undefined,
    made: undefined,
  });
  const root = newNode("");
  return (row) => {
    let node = root;
    for (const index of indexes) {
      const key = row.cells[index];
      if (node.last === undefined || key !== node.last.key) {
        node.next ??= new Map();
        node.last = node.next.get(key);
        if (!node.last) node.next.set((node.last = newNode(key)).key, node.last);
      }
      node = node.last;
    }
    return (node.made ??= make(row));
  };
}
