import { z } from "zod";
import { InputError } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";

/** Something that a user can ask for, from the window or from the command line. */
export interface UseCase<Input, Output> {
  /** A `job` gets a thread of its own and can be cancelled. Queries share one, and its loaded project. */
  kind: "job" | "query";
  run(input: Input, progress?: Progress): Promise<Output>;
}

/** Checks a value from outside against its schema. `file` is where it came from, if from a file. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  file?: string,
): z.output<Schema> {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const faults = error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join(".")}: ${message}` : message,
  );
  throw new InputError({ code: "settings.invalid", file, message: `${faults.join("; ")}.` });
}

function useCase(kind: "job" | "query") {
  return <Shape extends z.ZodRawShape, Output>(
    shape: Shape,
    run: (input: z.output<z.ZodObject<Shape>>, progress: Progress) => Output | Promise<Output>,
  ): UseCase<z.input<z.ZodObject<Shape>>, Output> => ({
    kind,
    run: async (input, progress = () => {}) => run(validated(z.object(shape), input), progress),
  });
}

export const job = useCase("job");
export const query = useCase("query");
