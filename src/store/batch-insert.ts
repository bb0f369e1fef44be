import type { Database, Statement } from "better-sqlite3";

/** A call into SQLite costs more than a row does, and there can be ten million rows. */
const ROWS_PER_INSERT = 64;

/** Inserts a file's list into `table`. `addRow` pushes the values of `columns` for one position. */
export function batchInsert(
  db: Database,
  table: string,
  columns: string[],
  sourceId: number,
  rowCount: number,
  addRow: (position: number, values: unknown[]) => void,
): void {
  const row = `(${sourceId}, ?${", ?".repeat(columns.length)})`;
  const prepare = (rows: number): Statement =>
    db.prepare(
      `INSERT INTO ${table} (source_id, position, ${columns.join()}) VALUES ${Array(rows).fill(row).join()}`,
    );
  const whole = prepare(ROWS_PER_INSERT);
  for (let start = 0; start < rowCount; start += ROWS_PER_INSERT) {
    const rows = Math.min(ROWS_PER_INSERT, rowCount - start);
    const values: unknown[] = [];
    for (let position = start; position < start + rows; position++) {
      values.push(position);
      addRow(position, values);
    }
    (rows === ROWS_PER_INSERT ? whole : prepare(rows)).run(...values);
  }
}
