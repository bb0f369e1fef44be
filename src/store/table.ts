import type { Database } from "better-sqlite3";
import { batchInsert } from "./batch-insert.ts";

/** How a field is stored. Naming every field makes one that is added to the model a compile error here. */
export type Columns<Row> = Record<keyof Row, "plain" | "json" | "flag">;

const columnOf = (field: string): string =>
  `"${field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}"`;

const ENCODE = { plain: (value: unknown) => value, json: JSON.stringify, flag: Number };
const DECODE = {
  plain: (value: unknown) => value,
  json: (value: unknown): unknown => JSON.parse(value as string),
  flag: Boolean,
};

/** A list that belongs to an imported file, kept under `(source_id, position)`. Absent fields are NULL. */
export class Table<Row extends object> {
  private readonly name: string;
  private readonly columns: Columns<Row>;
  private readonly fields: (keyof Row & string)[];

  constructor(name: string, columns: Columns<Row>) {
    this.name = name;
    this.columns = columns;
    this.fields = Object.keys(columns) as (keyof Row & string)[];
  }

  insert(db: Database, sourceId: number, rows: Row[]): void {
    const { name, fields, columns } = this;
    const encoders = fields.map((field) => ENCODE[columns[field]]);
    batchInsert(db, name, fields.map(columnOf), sourceId, rows.length, (position, values) => {
      for (let i = 0; i < fields.length; i++) {
        const value = rows[position][fields[i]];
        values.push(value === undefined ? null : encoders[i](value));
      }
    });
  }

  /** The rows in their order, less any `omitted` fields. With `only`, those whose field has one of the values. */
  select(
    db: Database,
    sourceId: number,
    omitted: (keyof Row)[] = [],
    only?: { field: keyof Row & string; values: string[] },
  ): Row[] {
    const fields = this.fields.filter((field) => !omitted.includes(field));
    const decoders = fields.map((field) => DECODE[this.columns[field]]);
    const filter = only ? `AND ${columnOf(only.field)} IN (SELECT value FROM json_each(?))` : "";
    const parameters = only ? [sourceId, JSON.stringify(only.values)] : [sourceId];
    const statement = db.prepare<unknown[], unknown[]>(
      `SELECT ${fields.map(columnOf).join()} FROM ${this.name} WHERE source_id = ? ${filter} ORDER BY position`,
    );
    return Array.from(statement.raw().iterate(...parameters), (values) => {
      const row: Record<string, unknown> = {};
      for (let i = 0; i < fields.length; i++) if (values[i] !== null) row[fields[i]] = decoders[i](values[i]);
      return row as Row;
    });
  }
}
