import Sqlite from "better-sqlite3";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { diagnoses } from "../../src/app/diagnose.ts";
import { importFiles } from "../../src/app/import.ts";
import { loadProject } from "../../src/app/project.ts";
import { formatVersion, migrate, MIGRATIONS } from "../../src/store/migrate.ts";
import { readProject, writeProject } from "../../src/store/project-file.ts";
import { deleteSource, listSources, loadSource, saveSource } from "../../src/store/sources.ts";
import { LAUNCHER, slackscope, slackscopeJson } from "../support/cli.js";
import { sourcesOf } from "../support/datasets.js";
import { withReadOnlyProject } from "../support/read-only.js";
import { smallCase, writeFiles } from "../support/samples.js";

const DEMO = join(import.meta.dirname, "../../assets/demo");
const { report, tester } = smallCase();
const manyDies = smallCase({ dies: 600 }).tester;

async function filledProject(more = {}) {
  const files = writeFiles({ report, tester, ...more });
  await importFiles.run({ project: files.project, files: [{ path: files.report }, { path: files.tester }] });
  return files;
}

/** The row counts of a project that has passed SQLite's own checks. */
function contentsOf(project) {
  return readProject(project, (db) => {
    expect(db.pragma("integrity_check", { simple: true })).toBe("ok");
    expect(db.pragma("foreign_key_check")).toEqual([]);
    const count = (table) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
    return {
      sources: count("source"),
      stages: count("path, json_each(path.stages)"),
      results: count("result"),
      runs: count("run"),
    };
  });
}

const FILLED = { sources: 2, stages: 1350, results: 720, runs: 0 };

it("gives back everything that was read, and removes it without trace", async () => {
  const names = readdirSync(DEMO).filter((name) => /\.(gz|csv)$/.test(name));
  const sources = (await sourcesOf(names.map((name) => join(DEMO, name)))).map(
    ({ details: _details, ...source }, i) => ({
      kind: "any",
      format: "any",
      sha256: `${i}`,
      readerVersion: 1 + i,
      ...source,
      simulated: source.simulated ?? false,
    }),
  );
  const { project } = writeFiles({});
  writeProject(project, (db) => sources.forEach((source) => saveSource(db, source)), { create: true });
  const loaded = readProject(project, (db) =>
    listSources(db).map((one) => loadSource(db, one, "electrical")),
  );

  // Compared as text with sorted keys, since a deep comparison of this much data takes half a minute.
  const sorted = (_key, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : ArrayBuffer.isView(value)
        ? value.join()
        : value;
  const differing = loaded.filter(
    ({ id: _id, importedAt: _at, ...source }, i) =>
      JSON.stringify(source, sorted) !== JSON.stringify(sources[i], sorted),
  );
  expect([loaded.length, differing.map(({ name }) => name)]).toEqual([names.length, []]);

  const rowsLeft = writeProject(project, (db) => {
    for (const { id } of loaded) deleteSource(db, id);
    const tables = db
      .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
      .pluck()
      .all();
    return tables.filter((table) => db.prepare(`SELECT 1 FROM ${table}`).get());
  });
  expect(rowsLeft).toEqual([]);
});

describe("a file that cannot be used is refused untouched", () => {
  const otherDatabase = (file) => new Sqlite(file).exec("CREATE TABLE notes (text)").close();
  it.each([
    ["text", (file) => writeFileSync(file, report)],
    ["one byte", (file) => writeFileSync(file, "\n")],
    ["another program's database", otherDatabase],
  ])("%s", async (_what, make) => {
    const files = writeFiles({ tester });
    make(files.project);
    const before = readFileSync(files.project);
    await expect(
      importFiles.run({ project: files.project, files: [{ path: files.tester }] }),
    ).rejects.toThrow("project.foreign");
    expect(readFileSync(files.project)).toEqual(before);
  });

  it("a project from a newer version", async () => {
    const { project } = await filledProject();
    new Sqlite(project).exec(`PRAGMA user_version = ${MIGRATIONS.length + 1}`).close();
    const before = readFileSync(project);
    expect(() => loadProject(project)).toThrow("project.newer");
    expect(() => writeProject(project, () => {})).toThrow("project.newer");
    expect(readFileSync(project).equals(before)).toBe(true);
  });

  it("a project that was cut off in copying", async () => {
    const { project } = await filledProject();
    writeFileSync(project, readFileSync(project).subarray(0, 100_000));
    expect(() => loadProject(project)).toThrow("project.damaged");
  });
});

it("reads a read-only project, and says that a run on it was not kept", async () => {
  await withReadOnlyProject(readFileSync((await filledProject()).project), (project) => {
    const loaded = loadProject(project);
    expect(loaded.design.paths).toHaveLength(150);
    expect(diagnoses.keep(loaded, {}, "", "answer")).toMatchObject({
      result: "answer",
      unsaved: { code: "project.read-only" },
    });
  });
});

it("lets two processes import at once, and is one file afterwards", async () => {
  const files = writeFiles({ report, tester, manyDies });
  const imports = [
    [files.report, files.manyDies],
    [files.report, files.tester],
  ];
  await Promise.all(imports.map((paths) => slackscopeJson("import", files.project, ...paths)));
  expect(contentsOf(files.project)).toEqual({ ...FILLED, sources: 3, results: 72_720 });
  expect(readdirSync(files.folder).filter((name) => name.startsWith("chip"))).toEqual(["chip.slackscope"]);
});

describe("a project stays whole", () => {
  /** Kills a command as soon as SQLite starts its journal, which is in mid-write. */
  async function killWhileWriting({ folder }, ...args) {
    const child = spawn(process.execPath, [LAUNCHER, ...args], { stdio: "ignore" });
    const watcher = watch(folder, (_event, name) => name.endsWith("-journal") && child.kill("SIGKILL"));
    const [, signal] = await once(child, "exit");
    watcher.close();
    expect(signal).toBe("SIGKILL");
  }

  it("when an import is killed", async () => {
    const files = await filledProject({ manyDies });
    await killWhileWriting(files, "import", files.project, files.manyDies);
    expect([FILLED, { ...FILLED, sources: 3, results: 72_720 }]).toContainEqual(contentsOf(files.project));
  });

  it("when the import that creates it is killed, and that import can be repeated", async () => {
    const files = writeFiles({ report, manyDies });
    await killWhileWriting(files, "import", files.project, files.report, files.manyDies);
    await slackscopeJson("import", files.project, files.report, files.manyDies);
    expect(contentsOf(files.project)).toEqual({ ...FILLED, results: 72_000 });
  });

  it("when a run is killed", async () => {
    const files = await filledProject();
    // A run is written in a moment, so a reader holds its commit back until it has been killed.
    const reader = new Sqlite(files.project).exec("BEGIN; SELECT count(*) FROM run");
    await killWhileWriting(files, "diagnose", files.project);
    reader.close();
    expect(contentsOf(files.project)).toEqual(FILLED);
  });

  it("when a migration is killed after its changes have reached the disk", async () => {
    const { project } = await filledProject();
    const script = `
      import Sqlite from "better-sqlite3";
      import { migrate, MIGRATIONS } from "./src/store/migrate.ts";
      const db = new Sqlite(process.argv[1]).exec("PRAGMA cache_size = 1");
      db.function("die", () => process.kill(process.pid, "SIGKILL"));
      migrate(db, [...MIGRATIONS, "UPDATE stage SET cell = cell || hex(zeroblob(200)); DELETE FROM result; SELECT die();"]);`;
    const before = readFileSync(project);
    expect(spawnSync(process.execPath, ["--input-type=module", "-e", script, project]).signal).toBe(
      "SIGKILL",
    );
    expect(readFileSync(project).equals(before)).toBe(false);
    expect(contentsOf(project)).toEqual(FILLED);
  });

  it("when a migration fails", async () => {
    const { project } = await filledProject();
    const db = new Sqlite(project);
    expect(() => migrate(db, [...MIGRATIONS, "DELETE FROM result; SELECT * FROM nowhere"])).toThrow(
      "nowhere",
    );
    expect(formatVersion(db)).toBe(MIGRATIONS.length);
    db.close();
    expect(contentsOf(project)).toEqual(FILLED);
  });

  it.skipIf(process.platform === "win32")("when writes fail as on a full disk", async () => {
    const files = await filledProject({ manyDies });
    const limited = (project) =>
      spawnSync(
        "sh",
        [
          "-c",
          'ulimit -f 1200; exec "$@"',
          "sh",
          process.execPath,
          LAUNCHER,
          "import",
          project,
          files.manyDies,
        ],
        { encoding: "utf8" },
      );
    expect(limited(files.project)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("project.unwritable"),
    });
    expect(contentsOf(files.project)).toEqual(FILLED);

    const fresh = join(files.folder, "new.slackscope");
    expect(limited(fresh).status).toBe(1);
    expect(existsSync(fresh)).toBe(false);
    expect((await slackscope("import", fresh, files.manyDies)).status).toBe(0);
  });
});
