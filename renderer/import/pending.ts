import { create } from "zustand";
import type { InputFile } from "../../src/app/read-files.ts";
import { PROJECT_EXTENSION } from "../../src/model/source.ts";
import { call, pathOf } from "../state/api.ts";
import { baseName } from "../state/download.ts";
import { queryClient } from "../state/queries.ts";
import { goTo } from "../state/workbench.ts";

interface Pending {
  /** What the import dialog shows. It is open while there are any, or while `copying` or `error` is set. */
  files: InputFile[];
  copying?: string;
  error?: Error;
}

export const usePending = create<Pending>(() => ({ files: [] }));

export function clearPending(): void {
  usePending.setState({ files: [] }, true);
}

const isProject = (name: string): boolean => name.endsWith(PROJECT_EXTENSION);

export async function openProject(file: string, screen = "data"): Promise<void> {
  try {
    const { project } = await call("openProject", { project: file });
    await queryClient.resetQueries();
    goTo(screen, project);
  } catch (error) {
    usePending.setState({ error: error as Error });
  }
}

function offer(added: InputFile[]): void {
  usePending.setState(({ files }) => ({ files: [...files, ...added], copying: undefined, error: undefined }));
}

/** Opens a project, or puts other files before the user for import. */
export async function takePaths(paths: string[]): Promise<void> {
  if (paths.length === 1 && isProject(paths[0])) return openProject(paths[0]);
  offer(paths.map((path) => ({ path, name: baseName(path) })));
}

/** As `takePaths`, for files that were dropped or chosen in the page. */
export async function takeFiles(files: File[]): Promise<void> {
  try {
    if (files.length === 1 && isProject(files[0].name)) {
      if (window.desktop) return await openProject(window.desktop.pathOf(files[0]));
      throw new Error("A browser can only copy a dropped file. Use “Open a project” on the Start screen.");
    }
    const copies: InputFile[] = [];
    for (const file of files) {
      usePending.setState({ copying: file.name });
      copies.push({ path: await pathOf(file), name: file.name });
    }
    offer(copies);
  } catch (error) {
    usePending.setState({ copying: undefined, error: error as Error });
  }
}

export function changeFile(index: number, file: InputFile | undefined): void {
  usePending.setState(({ files }) => ({ files: file ? files.with(index, file) : files.toSpliced(index, 1) }));
}
