import { z } from "zod";
import { InputError } from "../model/diagnostic.ts";
import { DIAGNOSIS_EXPORTERS } from "./exports/diagnosis.ts";
import type { Exporter } from "./exports/exporter.ts";
import { MONITOR_EXPORTERS } from "./exports/monitors.ts";
import { SPEEDPATH_EXPORTERS } from "./exports/speedpaths.ts";
import { paths } from "./exports/tables.ts";
import { loadProject, projectInput } from "./project.ts";
import { job } from "./use-case.ts";

export const EXPORTERS: Record<string, Exporter> = {
  paths,
  ...DIAGNOSIS_EXPORTERS,
  ...MONITOR_EXPORTERS,
  ...SPEEDPATH_EXPORTERS,
};

/** The text of a file for another tool. The caller saves it. */
export const exportFile = job(
  {
    ...projectInput,
    what: z.enum(Object.keys(EXPORTERS)),
    format: z.string().optional(),
    run: z.int().optional(),
  },
  async ({ project: file, what, format: asked, run }) => {
    const { formats, defaultFormat, write } = EXPORTERS[what];
    const project = loadProject(file);
    const format = asked ?? defaultFormat?.(project) ?? Object.keys(formats)[0];
    if (!Object.hasOwn(formats, format)) {
      throw new InputError({
        code: "export.format",
        message: `There is no format "${format}" for ${what}.`,
        hint: `Choose from ${Object.keys(formats).join(", ")}.`,
      });
    }
    const fileName = `${what}${format === formats[format] ? "" : `-${format}`}.${formats[format]}`;
    return { fileName, format, ...(await write({ project, format, run })) };
  },
);
