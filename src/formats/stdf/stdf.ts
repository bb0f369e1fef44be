import type { ByteSource, Format, Reading } from "../format.ts";
import { readAtdf } from "./ascii.ts";
import { readStdf } from "./binary.ts";
import { Datalog } from "./datalog.ts";
import { isAtdf, isStdf } from "./signature.ts";

function reader(decode: (source: ByteSource, log: Datalog) => Promise<Reading>): Format["read"] {
  return async (source, { recipe = {} }) => {
    const log = new Datalog(source.name, recipe, { usePositions: true });
    const reading = await decode(source, log);
    if (!log.dies.positionsArePlaceholders) return reading;
    // Only the whole file shows this, and it has made every part a retest of the first.
    const again = await decode(source, new Datalog(source.name, recipe, { usePositions: false }));
    again.notes.guesses.push("Every part has the same x and y, so these were taken to be unknown.");
    return again;
  };
}

export const stdf: Format = { kind: "stdf", title: "STDF", recognises: isStdf, read: reader(readStdf) };

export const atdf: Format = { kind: "stdf", title: "ATDF", recognises: isAtdf, read: reader(readAtdf) };
