import { cone, getCone } from "./cone.ts";
import { correlate, shmoos } from "./correlate.ts";
import { demo } from "./demo.ts";
import { diagnose, getDiagnosis, listDiagnoses } from "./diagnose.ts";
import { exportFile } from "./export.ts";
import { filter, filterWitnesses, getFilter } from "./filter.ts";
import { importFiles, removeImport } from "./import.ts";
import { inspect } from "./inspect.ts";
import { joinPathList, readWeights } from "./monitor-inputs.ts";
import {
  getSelection,
  listSelections,
  pathPlaces,
  select,
  selectionChoices,
  studySelection,
} from "./monitors.ts";
import { overview } from "./overview.ts";
import { measurementGroups, pathBreakdown } from "./path-causes.ts";
import {
  featureValues,
  findPaths,
  listPaths,
  pathDetail,
  pathEnds,
  pathsThrough,
  predictionBasis,
} from "./paths.ts";
import { predict, stateLibrary } from "./predict.ts";
import { previewImport } from "./preview-import.ts";
import { draftReport, saveOutline, writeReport } from "./report.ts";
import { replacementCells, retime, swapChoices } from "./retime.ts";
import { getScope, saveScope } from "./scope.ts";
import { generatePatterns, getSpeedpaths, speedpaths } from "./speedpaths.ts";
import { listFolder, openProject, workspace } from "./workspace.ts";

/** Everything that the window can ask for. The commands call the same objects, through `answers/`. */
export const USE_CASES = {
  workspace,
  listFolder,
  openProject,
  demo,
  inspect,
  previewImport,
  importFiles,
  removeImport,
  overview,
  getScope,
  saveScope,
  stateLibrary,
  predict,
  correlate,
  shmoos,
  measurementGroups,
  listPaths,
  findPaths,
  pathEnds,
  predictionBasis,
  pathDetail,
  pathBreakdown,
  pathsThrough,
  featureValues,
  diagnose,
  listDiagnoses,
  getDiagnosis,
  filter,
  getFilter,
  filterWitnesses,
  select,
  studySelection,
  getSelection,
  listSelections,
  selectionChoices,
  pathPlaces,
  joinPathList,
  readWeights,
  speedpaths,
  getSpeedpaths,
  generatePatterns,
  retime,
  swapChoices,
  replacementCells,
  cone,
  getCone,
  exportFile,
  draftReport,
  saveOutline,
  writeReport,
};

export type UseCaseName = keyof typeof USE_CASES;
export type InputOf<Name extends UseCaseName> = Parameters<(typeof USE_CASES)[Name]["run"]>[0];
export type OutputOf<Name extends UseCaseName> = Awaited<ReturnType<(typeof USE_CASES)[Name]["run"]>>;
