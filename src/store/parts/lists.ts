import type { FileContent } from "../../model/file-content.ts";
import { Table, type Columns } from "../table.ts";
import type { Part } from "./part.ts";

type ListKey = "shmoos" | "pathColumns" | "mapping";
type RowOf<Key extends ListKey> = NonNullable<FileContent[Key]>[number];

/** A part that is one plain list. */
function listPart<Key extends ListKey>(key: Key, tableName: string, columns: Columns<RowOf<Key>>): Part {
  const table = new Table<RowOf<Key>>(tableName, columns);
  return {
    save: (db, sourceId, content) => table.insert(db, sourceId, content[key] ?? []),
    load(db, sourceId) {
      const rows = table.select(db, sourceId);
      return rows.length === 0 ? {} : { [key]: rows };
    },
  };
}

export const shmooPart = listPart("shmoos", "shmoo", {
  die: "plain",
  test: "plain",
  temperatureC: "plain",
  voltagesV: "json",
  periodsPs: "json",
  passes: "json",
  wallPs: "json",
  holes: "plain",
});

export const pathColumnsPart = listPart("pathColumns", "path_columns", {
  label: "plain",
  testNumber: "plain",
  startpoint: "plain",
  endpoint: "plain",
  values: "json",
  xUm: "plain",
  yUm: "plain",
});

export const mappingPart = listPart("mapping", "mapping", { test: "plain", path: "json" });
