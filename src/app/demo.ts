import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { hashed } from "../formats/hashed.ts";
import { InputError } from "../model/diagnostic.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import { packageFile } from "../package-file.ts";
import { readProjectIfAny } from "../store/project-file.ts";
import { listSources } from "../store/sources.ts";
import { diagnose } from "./diagnose.ts";
import { importFiles } from "./import.ts";
import { membersOf } from "./read-files.ts";
import { job } from "./use-case.ts";
import { homeFolder } from "./workspace.ts";

const FILES = [
  "timing.rpt.gz",
  "cells.lib.gz",
  "tt_0p90v_25c.lib.gz",
  "tt_0p81v_25c.lib.gz",
  "tt_0p72v_25c.lib.gz",
  "layout.def.gz",
  "parasitics.spef.gz",
  "netlist.v.gz",
  "tester.csv.gz",
  "path-columns.csv.gz",
  "patterns.csv.gz",
  "sensitized.csv.gz",
  "shmoo.csv",
].map((name) => ({ path: packageFile("assets/demo", name) }));

/** Simulated silicon must never end up among a user's measurements, nor among another version's demo. */
async function holdsOtherData(project: string): Promise<boolean> {
  const sources = readProjectIfAny(project, listSources) ?? [];
  if (sources.length === 0) return false;
  const members = (await Promise.all(FILES.map((file) => membersOf(file, () => {})))).flat();
  const hashes = await Promise.all(members.map(({ bytes }) => hashed(bytes).sha256()));
  return (
    !sources.some(({ simulated }) => simulated) || sources.some(({ sha256 }) => !hashes.includes(sha256))
  );
}

/** An older demo may hold the user's runs and notes, so it is left as it is. */
async function defaultProject(): Promise<string> {
  mkdirSync(homeFolder(), { recursive: true });
  for (let copy = 1; ; copy++) {
    const project = join(homeFolder(), `demo${copy > 1 ? `-${copy}` : ""}${PROJECT_EXTENSION}`);
    if (!(await holdsOtherData(project))) return project;
  }
}

async function namedProject(project: string): Promise<string> {
  if (!(await holdsOtherData(project))) return project;
  throw new InputError({
    code: "demo.occupied",
    file: project,
    message: "This project holds other data, and the demo's simulated silicon is not added to it.",
    hint: "Give the demo another file name.",
  });
}

/** Builds the demo project through the ordinary importers, and diagnoses it. Other analyses run when asked for. */
export const demo = job(
  { project: z.string().optional(), seed: z.int().optional() },
  async ({ project: given, seed }, progress) => {
    const project =
      given === undefined ? resolve(await defaultProject()) : await namedProject(resolve(given));
    await importFiles.run({ project, files: FILES }, progress);
    return { project, diagnosis: await diagnose.run({ project, settings: { seed } }, progress) };
  },
);
