import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import * as library from "../../src/index.ts";
import { packageFile } from "../../src/package-file.ts";
import { node20, slackscope, slackscopeJson } from "../support/cli.js";
import { smallCase, writeFiles } from "../support/samples.js";
import { scratchFolder } from "../support/shared.js";

const { report, tester } = smallCase();
const files = writeFiles({ report, tester });
const { project } = files;
beforeAll(() => library.importFiles({ project, files: [files.report, files.tester] }));

/** A user's folder with the packed package in it. Dependencies are linked, so that no network is needed. */
function install() {
  const folder = scratchFolder();
  const modules = join(folder, "node_modules");
  mkdirSync(modules);
  const pack = ["pack", "--ignore-scripts", "--json", "--pack-destination", folder];
  const [{ filename }] = JSON.parse(execFileSync("npm", pack, { cwd: packageFile(), stdio: "pipe" }));
  execFileSync("tar", ["-xzf", filename], { cwd: folder });
  renameSync(join(folder, "package"), join(modules, "slackscope"));
  const manifest = JSON.parse(readFileSync(join(modules, "slackscope/package.json"), "utf8"));
  const link = (name) => {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(packageFile("node_modules", name), join(modules, name));
  };
  Object.keys(manifest.dependencies).forEach(link);
  return { folder, manifest, link };
}

describe("the installed package", () => {
  let installed;
  beforeAll(() => void (installed = install()));

  /** The script must end by itself, or the time limit fails the test. */
  function run(node, script) {
    const options = { cwd: installed.folder, encoding: "utf8", timeout: 60_000 };
    const { status, stdout, stderr } = spawnSync(node, ["--input-type=module", "--eval", script], options);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return JSON.parse(stdout);
  }

  it("gives a script the diagnosis that the command prints", async () => {
    const diagnosis = run(
      process.execPath,
      `import { importFiles, diagnose } from "slackscope";
       const project = "chip.slackscope";
       await importFiles({ project, files: ${JSON.stringify([files.report, files.tester])} });
       console.log(JSON.stringify(await diagnose({ project })));`,
    );
    expect(diagnosis.causes[0]).toMatchObject({ id: "cell:NAND2:rise", significant: true });
    expect(diagnosis).toEqual(await slackscopeJson("diagnose", project));
  });

  it.skipIf(!node20)("on Node 20, names the Node that it needs, or hands over to its own", () => {
    const script = `import { correlate } from "slackscope";
      const answer = await correlate(${JSON.stringify({ project })}).catch((error) => error.diagnostic);
      console.log(JSON.stringify(answer));`;
    expect(run(node20, script)).toMatchObject({
      code: "node.unsupported",
      message: expect.stringContaining("22.14"),
    });
    Object.keys(installed.manifest.optionalDependencies).forEach(installed.link);
    expect(run(node20, script).paths).toBe(120);
  });

  it("has types for options and results, which need none of the development packages", () => {
    writeFileSync(
      join(installed.folder, "script.mts"),
      `import { diagnose, select, InputError, type JsonOf } from "slackscope";
       const diagnosis: JsonOf<"diagnose"> = await diagnose({ project: "p", lot: ["A"], features: "cell" });
       export const size: number = diagnosis.causes[0].relative;
       export const path: number = (await select({ project: "p", count: 5, noFilter: true })).selected[0].path;
       export const codeOf = (error: InputError): string => error.diagnostic.code;
       // @ts-expect-error: the count is missing.
       await select({ project: "p" });
       // @ts-expect-error: there is no such option.
       await diagnose({ project: "p", lots: ["A"] });
       // @ts-expect-error: an id is no number.
       export const id: number = diagnosis.causes[0].id;`,
    );
    const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "script.mts"];
    const options = { cwd: installed.folder, encoding: "utf8" };
    const { status, stdout } = spawnSync(packageFile("node_modules/.bin/tsc"), flags, options);
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  });

  it("starts Electron from its main file, and does not ask for Electron", () => {
    const { main, peerDependenciesMeta } = installed.manifest;
    expect(main).toMatch(/^dist\/electron\//);
    expect(existsSync(join(installed.folder, "node_modules/slackscope", main))).toBe(true);
    expect(peerDependenciesMeta.electron.optional).toBe(true);
  });
});

it("has a function for every command that gives JSON", async () => {
  const { stdout } = await slackscope("--help");
  const commands = Array.from(stdout.matchAll(/^ {2}(\w+) \[options\]/gm), ([, name]) => name);
  const renamed = { import: "importFiles", export: "exportFile" };
  const functions = commands.filter((name) => name !== "open").map((name) => renamed[name] ?? name);
  expect(Object.keys(library).toSorted()).toEqual([...functions, "InputError"].toSorted());
});

it("names options as the flags are, and tells of progress and warnings", async () => {
  const [steps, codes] = [[], []];
  const [selection, printed] = await Promise.all([
    library.select(
      { project, count: 5, noFilter: true, include: [7, 9], exclude: [8, 999] },
      { onProgress: (step) => steps.push(step), onWarning: ({ code }) => codes.push(code) },
    ),
    slackscopeJson("select", project, "--count", "5", "--no-filter", "--include=7,9", "--exclude=8,999"),
  ]);
  expect(selection).toEqual(printed);
  expect(selection.filtering.sentence).toContain("turned off");
  expect(selection.selected.map(({ path }) => path)).toEqual(expect.arrayContaining([7, 9]));
  expect(steps).toContain("Loading the project");
  expect(codes).toContain("monitors.unmatched");
});

it("rejects bad input with the command's diagnostic", async () => {
  const absent = join(files.folder, "absent.slackscope");
  const [error, { stdout }] = await Promise.all([
    library.status({ project: absent }).catch((thrown) => thrown),
    slackscope("status", absent, "--json"),
  ]);
  expect(error).toBeInstanceOf(library.InputError);
  expect(error.diagnostic).toEqual(JSON.parse(stdout).error);
});

it.each([
  [{ lots: ["A"] }, /"lots".*settings\.invalid/],
  [{ asReported: true, library: "tt" }, /asReported and library.*settings\.conflict/],
])("refuses the options %j", async (options, message) => {
  await expect(library.correlate({ project, ...options })).rejects.toThrow(message);
});

it("can be cancelled", async () => {
  const controller = new AbortController();
  const diagnosing = library.diagnose({ project }, { signal: controller.signal });
  controller.abort();
  await expect(diagnosing).rejects.toMatchObject({ name: "AbortError" });
});
