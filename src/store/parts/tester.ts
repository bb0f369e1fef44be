import type { Database } from "better-sqlite3";
import type { Condition, Die, Results, Test } from "../../model/silicon.ts";
import { batchInsert } from "../batch-insert.ts";
import { Table } from "../table.ts";
import type { Part } from "./part.ts";

const tests = new Table<Test>("test", {
  label: "plain",
  testNumber: "plain",
  startpoint: "plain",
  endpoint: "plain",
  quantity: "plain",
  isPattern: "flag",
});

const dies = new Table<Die>("die", {
  lot: "plain",
  wafer: "plain",
  id: "plain",
  x: "plain",
  y: "plain",
  site: "plain",
});

const conditions = new Table<Condition>("condition", { voltageV: "plain", temperatureC: "plain" });

const RESULT_COLUMNS = ["test", "die", "condition", "value_ps", "bound", "superseded"];

function saveResults(db: Database, sourceId: number, results: Results): void {
  const { test, die, condition, valuePs, bound, superseded } = results;
  batchInsert(db, "result", RESULT_COLUMNS, sourceId, test.length, (i, values) =>
    values.push(test[i], die[i], condition[i], valuePs[i], bound[i], superseded[i]),
  );
}

function loadResults(db: Database, sourceId: number): Results {
  const count = db
    .prepare("SELECT max(position) + 1 FROM result WHERE source_id = ?")
    .pluck()
    .get(sourceId) as number | null;
  const results: Results = {
    test: new Int32Array(count ?? 0),
    die: new Int32Array(count ?? 0),
    condition: new Int32Array(count ?? 0),
    valuePs: new Float64Array(count ?? 0),
    bound: new Int8Array(count ?? 0),
    superseded: new Uint8Array(count ?? 0),
  };
  const rows = db.prepare<[number], number[]>(
    `SELECT ${RESULT_COLUMNS.join()} FROM result WHERE source_id = ? ORDER BY position`,
  );
  let i = 0;
  for (const row of rows.raw().iterate(sourceId)) {
    results.test[i] = row[0];
    results.die[i] = row[1];
    results.condition[i] = row[2];
    results.valuePs[i] = row[3] ?? NaN;
    results.bound[i] = row[4];
    results.superseded[i++] = row[5];
  }
  return results;
}

export const testerPart: Part = {
  save(db, sourceId, { tester }) {
    if (!tester) return;
    tests.insert(db, sourceId, tester.tests);
    dies.insert(db, sourceId, tester.dies);
    conditions.insert(db, sourceId, tester.conditions);
    saveResults(db, sourceId, tester.results);
  },

  load(db, sourceId) {
    const lists = {
      tests: tests.select(db, sourceId),
      dies: dies.select(db, sourceId),
      conditions: conditions.select(db, sourceId),
    };
    return lists.tests.length + lists.dies.length === 0
      ? {}
      : { tester: { ...lists, results: loadResults(db, sourceId) } };
  },
};
