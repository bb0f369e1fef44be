// The scope that a project keeps for the app. No analysis reads it: each takes its scope from its caller.
import { readProject, writeProject } from "../store/project-file.ts";
import { loadScope, storeScope } from "../store/scope.ts";
import { projectInput, scopedInput } from "./project.ts";
import { query } from "./use-case.ts";

export const getScope = query(projectInput, ({ project }) => readProject(project, loadScope));

export const saveScope = query(scopedInput, ({ project, scope }) => {
  writeProject(project, (db) => storeScope(db, scope));
  return null;
});
