import { useMemo } from "react";
import { create, type StoreApi, type UseBoundStore } from "zustand";
import { trimScope, type Scope } from "../../src/model/dataset.ts";
import { forgetFinishedJobs } from "./jobs.ts";
import { loadScope, saveScope } from "./saved-scope.ts";

/** Paths that a click elsewhere led to. */
export interface PathSelection {
  /** Completes "Paths …", such as "through NAND2_X1 rising". */
  title: string;
  paths: number[];
}

interface Workbench {
  project?: string;
  screen: string;
  /** Which measurements the screens analyse. It is absent until it has been read from the project. */
  scope?: Scope;
  /** The project could not take the scope, as when it is read-only. */
  isScopeUnsaved?: boolean;
  selection?: PathSelection;
  /** Paths that a drag has singled out, which every chart lights up. */
  highlight?: PathSelection;
  asFrequency?: boolean;
  /** The path whose stages the Paths screen shows. */
  shownPath?: number;
}

function fromAddress(): Pick<Workbench, "project" | "screen"> {
  const project = new URLSearchParams(location.search).get("project") ?? undefined;
  return { project, screen: project ? location.hash.slice(1) || "data" : "start" };
}

/** Where the user is. The project and screen are also in the address, so reload and Back work. */
export const useWorkbench = create<Workbench>(fromAddress);

async function restoreScope(project: string | undefined): Promise<void> {
  const saved = project ? await loadScope(project) : { scope: {} };
  if (project === useWorkbench.getState().project) useWorkbench.setState(saved);
}

void restoreScope(useWorkbench.getState().project);

function follow({ project, screen }: Pick<Workbench, "project" | "screen">): void {
  if (project === useWorkbench.getState().project) return useWorkbench.setState({ screen });
  forgetFinishedJobs();
  useWorkbench.setState({ project, screen }, true);
  void restoreScope(project);
}

export function isDialogOpen(): boolean {
  return document.querySelector("[role=dialog][aria-modal=true]") !== null;
}

addEventListener("popstate", () => {
  // Back cannot be refused, so under a dialog the address is put back as it was.
  if (isDialogOpen()) goTo(useWorkbench.getState().screen);
  else follow(fromAddress());
});

export function goTo(screen: string, project = useWorkbench.getState().project): void {
  const address = new URL(location.href);
  address.hash = screen;
  if (project) address.searchParams.set("project", project);
  history.pushState(null, "", address);
  follow({ project, screen });
}

/** Drops the selection, whose path numbers may no longer hold. */
export function forgetSelection(): void {
  useWorkbench.setState({ selection: undefined, highlight: undefined, shownPath: undefined });
}

/** Changes the scope of every screen, and saves it in the project. */
export function changeScope(change: Scope): void {
  const { project, scope: before } = useWorkbench.getState();
  const scope = trimScope({ ...before, ...change });
  useWorkbench.setState({ scope });
  void saveScope(project!, scope).then((isSaved) => {
    if (scope === useWorkbench.getState().scope) useWorkbench.setState({ isScopeUnsaved: !isSaved });
  });
}

/** Lights paths up in every chart. With no paths, it clears the highlight. */
export function highlightPaths(title: string, paths: number[]): void {
  useWorkbench.setState({ highlight: paths.length > 0 ? { title, paths: [...new Set(paths)] } : undefined });
}

export function useHighlighted(): Set<number> | undefined {
  const paths = useWorkbench((state) => state.highlight?.paths);
  return useMemo(() => paths && new Set(paths), [paths]);
}

export function showPaths(title: string, paths: number[]): void {
  useWorkbench.setState({ selection: { title, paths }, shownPath: undefined });
  goTo("paths");
}

export function showPath(path: number): void {
  useWorkbench.setState({ selection: undefined, shownPath: path });
  goTo("paths");
}

/** The input that most use cases take. Only for screens that need a project. */
export function useProject(): { project: string; scope: Scope } {
  return { project: useWorkbench((state) => state.project)!, scope: useWorkbench((state) => state.scope)! };
}

/** State that outlives its screen, and starts afresh with each project. */
export function projectStore<State>(initial: State): UseBoundStore<StoreApi<State>> {
  const store = create<State>(() => initial);
  useWorkbench.subscribe((now, before) => {
    if (now.project !== before.project) store.setState(initial, true);
  });
  return store;
}
