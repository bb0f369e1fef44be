import { create, type StoreApi, type UseBoundStore } from "zustand";
import type { Scope } from "../../src/model/dataset.ts";
import { forgetFinishedJobs } from "./jobs.ts";

/** Paths that a click elsewhere led to. */
export interface PathSelection {
  /** Completes "Paths …", such as "through NAND2_X1 rising". */
  title: string;
  paths: number[];
}

interface Workbench {
  project?: string;
  screen: string;
  /** Which measurements the screens analyse. */
  scope: Scope;
  selection?: PathSelection;
  /** The path whose stages the Paths screen shows. */
  shownPath?: number;
}

function fromAddress(): Pick<Workbench, "project" | "screen"> {
  const project = new URLSearchParams(location.search).get("project") ?? undefined;
  return { project, screen: project ? location.hash.slice(1) || "data" : "start" };
}

/** Where the user is. The project and screen are also in the address, so reload and Back work. */
export const useWorkbench = create<Workbench>(() => ({ ...fromAddress(), scope: {} }));

function follow({ project, screen }: Pick<Workbench, "project" | "screen">): void {
  if (project !== useWorkbench.getState().project) {
    forgetFinishedJobs();
    resetChoices();
  }
  useWorkbench.setState({ project, screen });
}

addEventListener("popstate", () => follow(fromAddress()));

export function goTo(screen: string, project = useWorkbench.getState().project): void {
  const address = new URL(location.href);
  address.hash = screen;
  if (project) address.searchParams.set("project", project);
  history.pushState(null, "", address);
  follow({ project, screen });
}

/** Drops the filter and the selection, whose names and numbers may no longer exist. */
export function resetChoices(): void {
  useWorkbench.setState({ scope: {}, selection: undefined, shownPath: undefined });
}

export function changeScope(change: Scope): void {
  const entries = Object.entries({ ...useWorkbench.getState().scope, ...change });
  const isSet = (value: unknown): boolean =>
    value instanceof Object ? Object.keys(value).length > 0 : Boolean(value);
  useWorkbench.setState({ scope: Object.fromEntries(entries.filter(([, value]) => isSet(value))) });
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
  return { project: useWorkbench((state) => state.project)!, scope: useWorkbench((state) => state.scope) };
}

/** State that outlives its screen, and starts afresh with each project. */
export function projectStore<State>(initial: State): UseBoundStore<StoreApi<State>> {
  const store = create<State>(() => initial);
  useWorkbench.subscribe((now, before) => {
    if (now.project !== before.project) store.setState(initial, true);
  });
  return store;
}
