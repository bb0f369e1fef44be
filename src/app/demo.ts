import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../model/diagnostic.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import { packageFile } from "../package-file.ts";
import { readProjectIfAny } from "../store/project-file.ts";
import { listSources } from "../store/sources.ts";
import { cone } from "./cone.ts";
import { diagnose } from "./diagnose.ts";
import { importFiles } from "./import.ts";
import { select } from "./monitors.ts";
import { speedpaths } from "./speedpaths.ts";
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

/** Too few to cover everything, as on a real tester. */
const MONITORS = 40;

function defaultProject(): string {
  mkdirSync(homeFolder(), { recursive: true });
  return join(homeFolder(), `demo${PROJECT_EXTENSION}`);
}

/** Simulated silicon must never end up among a user's real measurements. */
function refuseOtherData(project: string): void {
  const sources = readProjectIfAny(project, listSources) ?? [];
  const isDemo =
    sources.some(({ simulated }) => simulated) && sources.every(({ name }) => FILES.includes(name));
  if (sources.length === 0 || isDemo) return;
  throw new InputError({
    code: "demo.occupied",
    file: project,
    message: "This project holds other data, and the demo's simulated silicon is not added to it.",
    hint: "Give the demo another file name.",
  });
}

/** Builds the demo project through the ordinary importers, and runs what its screens and its report show. */
export const demo = job(
  { project: z.string().optional(), seed: z.int().optional() },
  async ({ project: given, seed }, progress) => {
    const project = resolve(given ?? defaultProject());
    refuseOtherData(project);
    const files = FILES.map((name) => ({ path: packageFile("assets/demo", name) }));
    const { imported } = await importFiles.run({ project, files }, progress);
    const diagnosis = await diagnose.run({ project, settings: { seed } }, progress);
    if (imported.length > 0) {
      await speedpaths.run({ project }, progress);
      await select.run({ project, settings: { count: MONITORS, seed } }, progress);
      await cone.run({ project, settings: { generate: "slowest" } }, progress);
    }
    return { project, diagnosis };
  },
);
