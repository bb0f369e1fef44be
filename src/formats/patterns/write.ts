import type { PatternFile } from "../../model/patterns.ts";

export const SIGNATURE = "slackscope-patterns";
export const VERSION = "1";
const INPUTS_PER_LINE = 8;

const word = (name: string): string => (/^[^\s"#]+$/.test(name) ? name : JSON.stringify(name));

/** The text that `patternFile` reads back as the same set. */
export function writePatterns({ inputs, hold, patterns }: PatternFile): string {
  const inputLines = Array.from({ length: Math.ceil(inputs.length / INPUTS_PER_LINE) }, (_, i) =>
    ["inputs", ...inputs.slice(i * INPUTS_PER_LINE, (i + 1) * INPUTS_PER_LINE).map(word)].join(" "),
  );
  return [
    `${SIGNATURE} ${VERSION}`,
    ...inputLines,
    ...Object.entries(hold).map(([name, value]) => `hold ${word(name)} ${value}`),
    ...patterns.map(({ name, first, second }) => `pattern ${word(name)} ${first} ${second}`),
    "end\n",
  ].join("\n");
}
