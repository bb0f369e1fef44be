import { type Block, type ParsedBlock, truncated } from "../printed-path.ts";
import { legacyPath } from "./legacy.ts";
import { sectionsOf } from "./sections.ts";
import { stylusPath } from "./stylus.ts";
import type { Waveforms } from "./waveforms.ts";

/** Reads a block that opens with `Path N:`, in whichever Cadence layout it is. */
export function parseCadencePath(block: Block, waveforms: Waveforms): ParsedBlock {
  const start = block.lines.find((line) => /^\s*(?:Begin|Start)point:/.test(line));
  if (start === undefined) {
    // Users' scripts number other tools' paths in the same way, but without a verdict.
    if (/^\s*Path +\d+:\s*$/.test(block.lines[0])) return { linesUsed: 1 };
    throw truncated(block);
  }
  const sections = sectionsOf(block);
  const path = start.includes("Beginpoint:")
    ? legacyPath(block, sections, waveforms)
    : stylusPath(block, sections);
  return { path, linesUsed: sections.linesUsed, lacksTable: !sections.table };
}
