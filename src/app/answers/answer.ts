import { z } from "zod";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { Progress } from "../../model/progress.ts";
import { validated } from "../use-case.ts";

/** What a command has to say. It may carry more than this, for the terminal to print. */
export interface Answer {
  /** The document that `--json` prints and that the library resolves to. */
  json: object;
  warnings?: (Diagnostic | undefined)[];
}

/** The work behind one command. Its options are the command's arguments and flags, named in camel case. */
export type Answerer<Options, Given extends Answer> = (
  options: Options,
  progress: Progress,
) => Promise<Given>;

const seedOption = { seed: z.int().default(1) };
type OptionsSchema<Shape extends z.ZodRawShape> = z.ZodObject<Shape & typeof seedOption, z.core.$strict>;

/** Every command takes a seed. An unknown option is refused, so that a misspelt one cannot be passed over. */
export function answerer<Shape extends z.ZodRawShape, Given extends Answer>(
  shape: Shape,
  answer: Answerer<z.output<OptionsSchema<Shape>>, Given>,
): Answerer<z.input<OptionsSchema<Shape>>, Given> {
  const schema: OptionsSchema<Shape> = z.strictObject({ ...shape, ...seedOption });
  return async (options, progress) => answer(validated(schema, options), progress);
}

export const fileOption = z.string().min(1);
export const flagOption = z.boolean().optional();
export const runOption = z.int().positive();

const name = z.union([z.string().min(1), z.int()]);

/** One name or several. Wafers, dies and paths often go by a number. */
export const namesOption = z
  .union([name, z.array(name).min(1)], "give a name, or a list of at least one")
  .transform((names) => [names].flat().map(String));

/** Refuses `option` where it is given together with one of `others`. */
export function refuseTogether<Options>(
  options: Options,
  option: keyof Options & string,
  others: (keyof Options & string)[],
): void {
  const isGiven = (key: keyof Options): boolean => options[key] !== undefined && options[key] !== false;
  const other = others.find(isGiven);
  if (!isGiven(option) || other === undefined) return;
  throw new InputError({
    code: "settings.conflict",
    message: `The options ${option} and ${other} cannot be used together.`,
    hint: "Leave one of them out.",
  });
}
