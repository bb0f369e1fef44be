import { emptyNotes, type Format } from "../format.ts";
import { readLines } from "../text.ts";
import { parsePointTablePath } from "./point-table/path.ts";
import type { Block } from "./printed-path.ts";
import { ReportBuilder } from "./report-builder.ts";

export const timingReport: Format = {
  kind: "timing",
  title: "timing report",
  recognises: ({ text }) => /^ *Startpoint: /m.test(text),
  async read(source, options) {
    const notes = emptyNotes();
    const builder = new ReportBuilder(source.name, notes);
    let block: Block | undefined;
    const flush = (): void => {
      const path = block && parsePointTablePath(block, undefined).path;
      if (path) builder.add(path);
    };
    await readLines(source, (text, line) => {
      if (/^ *Startpoint: /.test(text)) {
        flush();
        block = { file: source.name, firstLine: line, lines: [] };
      }
      block?.lines.push(text);
    });
    flush();
    return { report: builder.finish("opensta", options), notes };
  },
};
