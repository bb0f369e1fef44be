import { InputError } from "../../model/diagnostic.ts";
import type { TestMapping } from "../../model/silicon.ts";
import { emptyNotes, type Format } from "../format.ts";
import { TesterBuilder } from "../tester-builder.ts";
import { quantityOf, readUnit, wordsOf } from "../tester-units.ts";
import { readLines } from "../text.ts";

export const textTable: Format = {
  kind: "table",
  title: "CSV table",
  recognises: ({ text }) => /^(#.*\n)*(.*,)?(path|pattern),/i.test(text),
  async read(source) {
    const notes = emptyNotes();
    const builder = new TesterBuilder();
    const mapping: TestMapping[] = [];
    let header: string[] | undefined;
    let simulated = false;
    await readLines(source, (text, line) => {
      if (text.startsWith("#")) simulated ||= /simulated/i.test(text);
      if (text.startsWith("#") || text === "") return;
      if (!header) return void (header = text.toLowerCase().split(","));
      const cells = text.split(",");
      const cell = (name: string): string => cells[header!.indexOf(name)];
      const measured = header.find(quantityOf);
      if (!measured) return void mapping.push({ test: cell("pattern"), path: { label: cell("path") } });
      const unit = readUnit(wordsOf(measured).at(-1)!);
      if (!unit || !(Number(cell(measured)) > 0)) {
        throw new InputError({ code: "table.value", file: source.name, line, message: "No measurement." });
      }
      const isPattern = cell("path") === undefined || undefined;
      builder.add(
        builder.test({ label: cell("path") ?? cell("pattern"), quantity: "period", isPattern }),
        builder.die({ lot: cell("lot"), wafer: cell("wafer"), id: cell("die") }),
        builder.condition({}),
        Number(cell(measured)),
        unit,
      );
    });
    return mapping.length > 0 ? { notes, mapping } : { notes, simulated, tester: builder.finish(notes) };
  },
};
