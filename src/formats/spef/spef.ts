import { InputError } from "../../model/diagnostic.ts";
import type { NetParasitics } from "../../model/layout.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped, emptyNotes, type Format, type Reading } from "../format.ts";
import { Header } from "./header.ts";
import { readDetailedNet, readReducedNet } from "./net.ts";
import { readStatements, type Statement } from "./statements.ts";

const NET_START = /^\*[DR]_P?NET$/;

class ParasiticsReader {
  readonly #file: string;
  readonly #header = new Header();
  readonly #nets: NetParasitics[] = [];
  readonly #notes = emptyNotes();
  /** The statements of the net being read; empty between nets. */
  #open: Statement[] = [];

  constructor(file: string) {
    this.#file = file;
  }

  add(statement: Statement): void {
    const { keyword } = statement;
    const inNet = this.#open.length > 0;
    if (NET_START.test(keyword)) {
      if (inNet) throw statement.error(-1, "A net begins before the one above it has its *END.");
      this.#open.push(statement);
    } else if (inNet && keyword === "*END") {
      if (statement.words.length > 0)
        throw statement.error(0, `Did not expect "${statement.words[0]}" after *END.`);
      this.#addNet(this.#open.splice(0));
    } else if (inNet) this.#open.push(statement);
    else if (this.#nets.length > 0 || keyword === "*END") {
      throw statement.error(-1, `Did not expect ${keyword} outside a net.`);
    } else if (keyword === "*DEFINE") countSkipped(this.#notes, "blocks whose parasitics are in other files");
    else this.#header.add(statement);
  }

  finish(last: Statement, lines: number): Reading {
    if (last.keyword !== "*END" || last.words.length > 0) {
      throw new InputError({
        code: "spef.truncated",
        file: this.#file,
        line: lines,
        message: `The file ends ${this.#nets.length + this.#open.length > 0 ? "inside a net" : "before its first net"}.`,
        hint: "It was cut off. Write or copy it again.",
      });
    }
    this.add(last);
    const unknown = this.#nameAggressors();
    if (unknown > 0) {
      this.#notes.warnings.push({
        code: "spef.unknown-aggressors",
        file: this.#file,
        line: lines,
        message: `The file does not describe the net at the far end of ${countOf(unknown, "coupling capacitor")}.`,
        hint: "Unless it was written for only some nets, it was cut off between two.",
      });
    }
    if (this.#header.sawTriplets)
      this.#notes.guesses.push("Of each min:typ:max triplet, the typical value was taken.");
    return { notes: this.#notes, parasitics: { design: this.#header.design, nets: this.#nets } };
  }

  #addNet([first, ...body]: Statement[]): void {
    if (first.keyword.endsWith("PNET")) return countSkipped(this.#notes, "physical-only nets");
    const header = this.#header;
    const net = header.spelled(first, 0);
    if (body.some(({ keyword }) => keyword === "*INDUC")) countSkipped(this.#notes, "lists of inductors");
    this.#nets.push({
      net: header.plain(net),
      totalFf: header.value(first, 1, "*C_UNIT"),
      ...(header.includesPins && { includesPins: true }),
      ...(first.keyword === "*D_NET" ? readDetailedNet(net, body, header) : readReducedNet(body, header)),
    });
  }

  /** Replaces the far node of each coupling by its net, and returns how many lead to no net of this file. */
  #nameAggressors(): number {
    const header = this.#header;
    const netOfPin = new Map<string, string>();
    const netOfName = new Map<string, string>();
    for (const { net, pins, network } of this.#nets) {
      for (const { instance, pin } of pins) netOfPin.set(`${instance} ${pin}`, net);
      for (const name of [net, ...(network?.ports ?? [])]) netOfName.set(name, net);
    }
    let unknown = 0;
    for (const coupling of this.#nets.flatMap(({ network }) => network?.couplings ?? [])) {
      const node = coupling[2]!;
      const { instance, pin } = header.pin(node) ?? { instance: header.plain(node), pin: "" };
      coupling[2] = netOfPin.get(`${instance} ${pin}`) ?? netOfName.get(instance) ?? null;
      if (coupling[2] === null) unknown++;
    }
    return unknown;
  }
}

export const spef: Format = {
  kind: "spef",
  title: "SPEF",
  recognises: ({ text }) => /^[ \t]*\*SPEF\s/m.test(text),
  async read(source) {
    const reader = new ParasiticsReader(source.name);
    const { last, lines } = await readStatements(source, (statement) => reader.add(statement));
    return reader.finish(last, lines);
  },
};
