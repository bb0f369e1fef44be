import { InputError } from "../../model/diagnostic.ts";
import { countSkipped, type ByteSource, type Reading } from "../format.ts";
import type { Datalog } from "./datalog.ts";
import { Fields } from "./fields.ts";
import { TestRecords } from "./test-records.ts";

const HEADER_BYTES = 4;

// REC_TYP in the high byte and REC_SUB in the low.
const FAR = 0x000a;
const MIR = 0x010a;
const MRR = 0x0114;
const PMR = 0x013c;
const WIR = 0x020a;
const PIR = 0x050a;
const PRR = 0x0514;
const TSR = 0x0a1e;
const PTR = 0x0f0a;
const MPR = 0x0f0f;
const FTR = 0x0f14;
const DTR = 0x321e;
/** Every REC_TYP of the specification. Those from 180 up are left to vendors. */
const RECORD_TYPES = new Set([0, 1, 2, 5, 10, 15, 20, 50]);
const FIRST_VENDOR_TYPE = 180;

class Decoder {
  readonly #file: string;
  readonly #log: Datalog;
  readonly #fields = new Fields();
  readonly #tests: TestRecords;
  /** The start of a record that the last chunk ended in, and where in the file that lies. */
  #rest: Uint8Array = new Uint8Array();
  #offset = 0;
  #warnedOfDamage = false;

  constructor(file: string, log: Datalog) {
    this.#file = file;
    this.#log = log;
    this.#tests = new TestRecords(log);
  }

  get cut(): { where: string } | undefined {
    // Some testers pad the file with zeros to a whole block.
    return this.#rest.some(Boolean) ? { where: `inside the record at byte ${this.#offset}` } : undefined;
  }

  /** Copies only the record that straddles two chunks. */
  push(chunk: Uint8Array): void {
    let at = 0;
    while (this.#rest.length > 0 && at < chunk.length) {
      const end = at + this.#missingBytes();
      this.#rest = this.#decode(Buffer.concat([this.#rest, chunk.subarray(at, end)]));
      at = end;
    }
    if (at < chunk.length) this.#rest = this.#decode(chunk.subarray(at));
  }

  #missingBytes(): number {
    const [a, b] = this.#rest;
    const body = this.#rest.length < HEADER_BYTES ? 0 : this.#fields.littleEndian ? a + 256 * b : 256 * a + b;
    return HEADER_BYTES + body - this.#rest.length;
  }

  /** Decodes the whole records at the start of `bytes`, and returns the rest. */
  #decode(bytes: Uint8Array): Uint8Array {
    const fields = this.#fields;
    fields.load(bytes);
    let at = 0;
    while (at + HEADER_BYTES <= bytes.length) {
      const type = (bytes[at + 2] << 8) | bytes[at + 3];
      // The FAR's own length, 2, shows the byte order more surely than its CPU_TYPE does.
      if (type === FAR) fields.littleEndian = bytes[at] !== 0;
      const end = at + HEADER_BYTES + fields.view.getUint16(at, fields.littleEndian);
      if (end > bytes.length) break;
      fields.at = at + HEADER_BYTES;
      fields.end = end;
      const complete = type === PTR ? this.#tests.ptr(fields) : this.#record(type, this.#offset + at);
      if (!complete) countSkipped(this.#log.notes, "test records too short to read");
      at = end;
    }
    this.#offset += at;
    return bytes.subarray(at);
  }

  #record(type: number, offset: number): boolean {
    const fields = this.#fields;
    const log = this.#log;
    if (type === MPR) return this.#tests.mpr(fields);
    if (type === FTR) log.functionalResult();
    else if (type === PIR) log.startPart(fields.u1() ?? 1, fields.u1() ?? 1);
    else if (type === PRR) this.#prr();
    else if (type === DTR) log.text(fields.text());
    else if (type === PMR) this.#pmr();
    else if (type === TSR) this.#tsr();
    else if (type === WIR) this.#wir();
    else if (type === MIR) this.#mir();
    else if (type === MRR) log.endLot();
    else if (type === FAR && offset === 0) this.#far();
    else if (!RECORD_TYPES.has(type >> 8)) this.#unknown(type >> 8, offset);
    return true;
  }

  #far(): void {
    const [cpu, version] = [this.#fields.u1(), this.#fields.u1()];
    if (version === 4 && cpu !== 0) return;
    throw new InputError({
      code: "stdf.version",
      file: this.#file,
      message:
        version === 4 ? "The file has DEC floating-point numbers." : `This is STDF version ${version}.`,
      hint: "Convert it to STDF V4 with IEEE numbers, or to ATDF.",
    });
  }

  #mir(): void {
    const fields = this.#fields;
    fields.skip(15);
    const lot = fields.text();
    fields.skipText(10);
    this.#log.startLot(lot, fields.text(), fields.text());
  }

  #wir(): void {
    const head = this.#fields.u1() ?? 1;
    this.#fields.skip(5);
    this.#log.dies.startWafer(head, this.#fields.text());
  }

  #pmr(): void {
    const fields = this.#fields;
    const index = fields.u2() ?? 0;
    fields.skip(2);
    this.#log.catalog.namePin(index, {
      channel: fields.text(),
      physical: fields.text(),
      logical: fields.text(),
    });
  }

  #tsr(): void {
    const fields = this.#fields;
    fields.skip(3);
    const number = fields.u4() ?? 0;
    fields.skip(12);
    this.#log.catalog.nameNumber(number, fields.text());
  }

  #prr(): void {
    const fields = this.#fields;
    const [head = 1, site = 1, flags = 0] = [fields.u1(), fields.u1(), fields.u1()];
    fields.skip(6);
    const [x, y] = [fields.i2(), fields.i2()];
    fields.skip(4);
    const supersedes = flags & 1 ? "id" : flags & 2 ? "position" : undefined;
    this.#log.endPart({ head, site, id: fields.text(), x, y, supersedes });
  }

  #unknown(recordType: number, offset: number): void {
    countSkipped(this.#log.notes, "records of unknown types");
    if (recordType >= FIRST_VENDOR_TYPE || this.#warnedOfDamage) return;
    this.#warnedOfDamage = true;
    this.#log.notes.warnings.push({
      code: "stdf.unknown-record",
      file: this.#file,
      message: `The record at byte ${offset} is of a type that STDF does not have, so the file may be damaged from there on.`,
      hint: "Check the number of parts. A transfer in text mode does this.",
    });
  }
}

export async function readStdf(source: ByteSource, log: Datalog): Promise<Reading> {
  const decoder = new Decoder(source.name, log);
  for await (const chunk of source.open()) decoder.push(chunk);
  return log.finish(decoder.cut);
}
