import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../model/diagnostic.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import { readProject } from "../store/project-file.ts";
import { projectInput } from "./project.ts";
import { query } from "./use-case.ts";

const MOST_RECENT = 12;

/** Holds the list of recent projects, and the demo. */
export function homeFolder(): string {
  return process.env.SLACKSCOPE_HOME ?? join(homedir(), ".slackscope");
}

const recentFile = (): string => join(homeFolder(), "recent.json");

export function recentProjects(): string[] {
  try {
    return z
      .array(z.string())
      .parse(JSON.parse(readFileSync(recentFile(), "utf8")))
      .filter(existsSync);
  } catch {
    return []; // The list is a convenience, and starts again if it is missing or damaged.
  }
}

function remember(project: string): void {
  const recent = [project, ...recentProjects().filter((other) => other !== project)].slice(0, MOST_RECENT);
  const draft = `${recentFile()}.${process.pid}`;
  try {
    mkdirSync(homeFolder(), { recursive: true });
    writeFileSync(draft, JSON.stringify(recent));
    renameSync(draft, recentFile());
  } catch {
    // A read-only home must not keep a project from opening.
  }
}

/** What the Start screen offers. `newProject` is a file name that is not yet taken. */
export const workspace = query({}, () => {
  // A desktop launch starts in the root folder, which is no place for a project.
  const folder = dirname(process.cwd()) === process.cwd() ? homedir() : process.cwd();
  let newProject = join(folder, `silicon${PROJECT_EXTENSION}`);
  for (let n = 2; existsSync(newProject); n++) newProject = join(folder, `silicon-${n}${PROJECT_EXTENSION}`);
  const recent = recentProjects().map((file) => ({ file, changedAt: statSync(file).mtime.toISOString() }));
  return { recent, folder, newProject };
});

/** Checks that a project opens, and puts it among the recent ones. */
export const openProject = query(projectInput, ({ project }) => {
  readProject(project, () => {});
  remember(resolve(project));
  return { project: resolve(project) };
});

/** A folder of the machine that Slackscope runs on, which in a browser may not be the user's own. */
export const listFolder = query({ folder: z.string() }, ({ folder: given }) => {
  const folder = resolve(given.replace(/^~(?=$|\/)/, homedir()));
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => !name.startsWith("."));
  } catch (error) {
    const message = `This folder cannot be listed (${(error as NodeJS.ErrnoException).code}).`;
    throw new InputError({ code: "folder.unreadable", file: folder, message });
  }
  const entries = names.flatMap((name) => {
    const path = join(folder, name);
    const stats = existsSync(path) && statSync(path);
    return stats ? { name, path, isFolder: stats.isDirectory(), bytes: stats.size } : [];
  });
  return {
    folder,
    parent: dirname(folder),
    entries: entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder)),
  };
});
