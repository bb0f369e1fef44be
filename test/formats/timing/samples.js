import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { memorySource, readSource } from "../../support/sources.js";

const FOLDER = join(import.meta.dirname, "samples");

/** One and the same path, as each tool would print it. */
export const SAMPLES = Object.fromEntries(
  readdirSync(FOLDER).map((file) => [file.replace(".rpt", ""), readFileSync(join(FOLDER, file), "utf8")]),
);

/** A sample with some of its text replaced. Fails if that text is not there. */
export function edited(name, ...replacements) {
  return replacements.reduce((text, [from, to]) => {
    const result = text.replace(from, to);
    if (result === text) throw new Error(`${name} has no ${from}`);
    return result;
  }, SAMPLES[name]);
}

export const read = (text, options) => readSource(memorySource(text), options);

export const firstPath = async (text) => (await read(text)).report.paths[0];

export const refusal = (text) =>
  read(text).then(
    () => undefined,
    (error) => error.diagnostic ?? Promise.reject(error),
  );

export const warningCodes = ({ warnings }) => warnings.map(({ code }) => code);

export function summedArrivalPs({ launch, inputDelayPs, stages }) {
  const dataPs = stages.reduce((sum, { cellPs, wirePs = 0 }) => sum + cellPs + wirePs, inputDelayPs);
  return (launch?.edgePs ?? 0) + (launch?.latencyPs ?? 0) + dataPs;
}
