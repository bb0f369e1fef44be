import { InputError } from "../../model/diagnostic.ts";

const CUT_OFF = "file.truncated";

/** Thrown only after everything before the cut has been yielded. */
export function cutOff(file: string, container: string): InputError {
  return new InputError({
    code: CUT_OFF,
    file,
    message: `The ${container} data is cut off.`,
    hint: "Copy the file again.",
  });
}

export function isCutOff(error: unknown): boolean {
  return error instanceof InputError && error.diagnostic.code === CUT_OFF;
}

/** A decompressor's own error in the user's terms. An `InputError` from further out passes through. */
export function damaged(file: string, container: string, cause?: unknown): InputError {
  if (cause instanceof InputError) return cause;
  return new InputError({
    code: "file.damaged",
    file,
    message: `The ${container} data is damaged${cause instanceof Error ? ` (${cause.message})` : ""}.`,
    hint: "Copy the file again.",
  });
}

export function tooLarge(file: string, excess: string): InputError {
  return new InputError({
    code: "file.too-large",
    file,
    message: `The archive ${excess}.`,
    hint: "Unpack it yourself, and import the files that you need.",
  });
}

function tooManyBytes(file: string, limitBytes: number): InputError {
  return tooLarge(file, `unpacks to more than ${Number((limitBytes / 2 ** 30).toPrecision(3))} GB`);
}

/** Real reports and logs pack 10 to 40 times. Small files may do far better, and cost nothing. */
const MOST_RATIO = 200;
const ANY_RATIO_BYTES = 256 * 2 ** 20;

/** Throws where packed data grows past the size limit, or as no real file does. */
export function checkGrowth(file: string, packedBytes: number, bytes: number, limitBytes: number): void {
  if (bytes > limitBytes) throw tooManyBytes(file, limitBytes);
  if (bytes > ANY_RATIO_BYTES && bytes > MOST_RATIO * packedBytes) {
    throw tooLarge(file, `unpacks to more than ${MOST_RATIO} times its size`);
  }
}
