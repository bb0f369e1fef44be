import type { Scope } from "../../src/model/dataset.ts";
import { call } from "./api.ts";

const keyOf = (project: string): string => `scope ${project}`;

/** A project's scope, and whether it is in the project file or only in this window. */
export interface SavedScope {
  scope: Scope;
  isScopeUnsaved: boolean;
}

/** Resolves to whether the project took it. Until it does, the window holds the scope across a reload. */
export async function saveScope(project: string, scope: Scope): Promise<boolean> {
  const json = JSON.stringify(scope);
  sessionStorage.setItem(keyOf(project), json);
  try {
    await call("saveScope", { project, scope });
  } catch {
    return false;
  }
  if (sessionStorage.getItem(keyOf(project)) === json) sessionStorage.removeItem(keyOf(project));
  return true;
}

export async function loadScope(project: string): Promise<SavedScope> {
  const held = sessionStorage.getItem(keyOf(project));
  if (held) {
    const scope: Scope = JSON.parse(held);
    return { scope, isScopeUnsaved: !(await saveScope(project, scope)) };
  }
  // Where the project cannot be read, every screen says why.
  return { scope: await call("getScope", { project }).catch(() => ({})), isScopeUnsaved: false };
}
