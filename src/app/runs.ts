import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import { readProject, writeProject } from "../store/project-file.ts";
import { listRuns, loadRunResult, saveRun, type Run } from "../store/runs.ts";
import { listSources } from "../store/sources.ts";
import type { Project } from "./project.ts";

export interface RunSummary<Parameters> extends Omit<Run<Parameters>, "inputs"> {
  /** Files have been imported, read again or removed since, or a report has been given another library. */
  stale: boolean;
  /** A report that it saw has been removed, so its path numbers no longer mean the same paths. */
  renumbered: boolean;
}

export interface KeptRun<Parameters, Result> extends RunSummary<Parameters> {
  result: Result;
}

/** A run that has just been made. It has no id where the project could not take it. */
export interface NewRun<Result> {
  id?: number;
  result: Result;
  /** Why it was not kept. */
  unsaved?: Diagnostic;
}

function readingsOf(files: Omit<Run<unknown>["inputs"][number], "hasPaths">[]): string {
  return JSON.stringify(
    files.map(({ id, readerVersion = 1, statedLibraries }) => [id, readerVersion, statedLibraries]),
  );
}

/** The runs of one kind of analysis that a project keeps. */
export class RunLog<Parameters, Result> {
  private readonly kind: string;
  private readonly command: string;

  /** `command` is the one that makes such a run. */
  constructor(kind: string, command = kind) {
    this.kind = kind;
    this.command = command;
  }

  /** A project that is read-only or full still gets its answer. */
  keep({ file, sources }: Project, parameters: Parameters, headline: string, result: Result): NewRun<Result> {
    const inputs = sources.map(({ id, name, sha256, readerVersion, statedLibraries, report }) => ({
      id,
      name,
      sha256,
      readerVersion,
      statedLibraries,
      hasPaths: Boolean(report?.paths.length),
    }));
    try {
      return {
        id: writeProject(file, (db) => saveRun(db, this.kind, { parameters, headline, inputs }, result)),
        result,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return {
        result,
        unsaved: { ...error.diagnostic, message: `This run was not kept. ${error.diagnostic.message}` },
      };
    }
  }

  /** The newest first. */
  list(file: string): RunSummary<Parameters>[] {
    return readProject(file, (db) => {
      const present = listSources(db);
      return listRuns<Parameters>(db, this.kind).map(({ inputs, ...run }) => ({
        ...run,
        stale: readingsOf(inputs) !== readingsOf(present),
        renumbered: inputs.some(
          ({ id, hasPaths }) => hasPaths && !present.some((source) => source.id === id),
        ),
      }));
    });
  }

  /** The run with this id, else the newest, if there is one. */
  find(file: string, id?: number): KeptRun<Parameters, Result> | undefined {
    const run = this.list(file).find((one) => id === undefined || one.id === id);
    return run && { ...run, result: readProject(file, (db) => loadRunResult<Result>(db, run.id)) };
  }

  /** As `find`, where there must be one. */
  get(file: string, id?: number): KeptRun<Parameters, Result> {
    const run = this.find(file, id);
    if (run) return run;
    throw this.refusal(
      "run.missing",
      file,
      `The project has no ${this.kind} run${id === undefined ? "" : ` ${id}`}.`,
    );
  }

  /** As `get`, for a caller that is going to act on the run's paths. */
  require(file: string, id?: number): KeptRun<Parameters, Result> {
    const run = this.get(file, id);
    if (!run.renumbered) return run;
    throw this.refusal(
      "run.renumbered",
      file,
      `Run ${run.id} was made with a timing report that has since been removed.`,
    );
  }

  private refusal(code: string, file: string, message: string): InputError {
    return new InputError({ code, file, message, hint: `Run \`slackscope ${this.command}\` first.` });
  }
}

export function staleWarnings({ id, stale }: RunSummary<unknown>): Diagnostic[] {
  const message = `Files have been imported or removed since run ${id}.`;
  return stale ? [{ code: "run.stale", message, hint: "Run the analysis again to take them in." }] : [];
}
