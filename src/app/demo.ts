import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../model/diagnostic.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import { packageFile } from "../package-file.ts";
import { readProjectIfAny } from "../store/project-file.ts";
import { listSources } from "../store/sources.ts";
import { diagnose } from "./diagnose.ts";
import { importFiles } from "./import.ts";
import { job } from "./use-case.ts";
import { homeFolder } from "./workspace.ts";

const FILES = [
  "timing.rpt.gz",
  "cells.lib.gz",
  "layout.def.gz",
  "parasitics.spef.gz",
  "netlist.v.gz",
  "tester.csv.gz",
  "path-columns.csv.gz",
  "patterns.csv.gz",
  "sensitized.csv.gz",
  "shmoo.csv",
];

function defaultProject(): string {
  mkdirSync(homeFolder(), { recursive: true });
  return join(homeFolder(), `demo${PROJECT_EXTENSION}`);
}

/** Simulated silicon must never end up among a user's real measurements. */
function refuseOtherData(project: string): void {
  const sources = readProjectIfAny(project, listSources) ?? [];
  if (
    sources.every(({ name }) => FILES.includes(name)) &&
    (sources.length === 0 || sources.some(({ simulated }) => simulated))
  )
    return;
  throw new InputError({
    code: "demo.occupied",
    file: project,
    message: "This project holds other data, and the demo's simulated silicon is not added to it.",
    hint: "Give the demo another file name.",
  });
}

/** Builds the demo project through the ordinary importers, and diagnoses it. */
export const demo = job(
  { project: z.string().optional(), seed: z.int().optional() },
  async ({ project: given, seed }, progress) => {
    const project = resolve(given ?? defaultProject());
    refuseOtherData(project);
    await importFiles.run(
      { project, files: FILES.map((name) => ({ path: packageFile("assets/demo", name) })) },
      progress,
    );
    return { project, diagnosis: await diagnose.run({ project, settings: { seed } }, progress) };
  },
);
