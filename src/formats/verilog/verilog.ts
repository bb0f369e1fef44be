import { InputError } from "../../model/diagnostic.ts";
import type { Module } from "../../model/netlist.ts";
import { countSkipped, emptyNotes, type Format } from "../format.ts";
import { nameTable } from "../text.ts";
import { ModuleReader } from "./module.ts";
import { readStatements } from "./scanner.ts";

const COMMENTS = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const MODULE_HEADER = /(?:^|\*\))[ \t]*(?:macro)?module\s+(?:\\\S+\s|[A-Za-z_][\w$]*)\s*[(;#]/m;
const PARAMETERS = ["parameter", "localparam", "defparam", "specparam"];
/** Only a simulator needs these. Each runs to its own word with `end` in front. */
const SKIPPED_BLOCKS = { specify: "specify blocks", primitive: "user-defined primitives" };

export const verilog: Format = {
  kind: "verilog",
  title: "Verilog netlist",
  recognises: ({ text }) => text.includes("module") && MODULE_HEADER.test(text.replace(COMMENTS, "")),
  async read(source) {
    const notes = emptyNotes();
    const intern = nameTable();
    const modules = new Map<string, Module>();
    let reader: ModuleReader | undefined;
    let skipTo: string | undefined;

    const { lines, unfinished } = await readStatements(source, notes, (statement) => {
      if (skipTo) {
        if (statement.accept(skipTo)) skipTo = undefined;
        return;
      }
      const block = statement.acceptAny(["specify", "primitive"] as const);
      if (block) {
        countSkipped(notes, SKIPPED_BLOCKS[block]);
        skipTo = `end${block}`;
      } else if (statement.acceptAny(PARAMETERS)) {
        countSkipped(notes, "parameter statements");
      } else if (!reader) {
        if (!statement.acceptAny(["module", "macromodule"])) statement.fail('"module"');
        reader = new ModuleReader(statement, intern);
      } else if (statement.accept("endmodule")) {
        const module = reader.finish(statement);
        if (modules.has(module.name))
          countSkipped(notes, "modules that a later one of the same name replaces");
        modules.set(module.name, module);
        reader = undefined;
      } else {
        reader.add(statement);
      }
    });

    if (unfinished || reader || skipTo || modules.size === 0) {
      throw new InputError({
        code: "verilog.truncated",
        file: source.name,
        line: lines,
        message: "The netlist ends before a module is complete.",
        hint: "Check that the file was written and copied in full.",
      });
    }
    return { notes, netlist: { modules: [...modules.values()] } };
  },
};
