import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Project } from "../project.ts";

export interface ExportRequest {
  project: Project;
  /** One of the exporter's `formats`. */
  format: string;
  /** The run to export from. The default is the newest. */
  run?: number;
}

export interface Exported {
  text: string;
  warnings: Diagnostic[];
}

/** One `WHAT` of the `export` command. */
export interface Exporter {
  about: string;
  /** The file extension of each format. */
  formats: Record<string, string>;
  /** Without this, the default is the first format. */
  defaultFormat?(project: Project): string;
  write(request: ExportRequest): Exported | Promise<Exported>;
}
