import type { LoggedTest, Series, TestDefaults } from "./catalog.ts";
import type { Datalog } from "./datalog.ts";
import type { Fields, TextPattern } from "./fields.ts";
import { INVALID } from "./flags.ts";

/** OPT_FLAG, three scales and two limits. An MPR has a start and a step after them. */
const PTR_LIMIT_BYTES = 12;
const MPR_LIMIT_BYTES = 20;
const NO_TEXT: TextPattern = { length: 0, words: new Int32Array(1) };

/** A PTR test as the file spells it, so that the next record can be matched without decoding any text. */
interface Spelling {
  test: LoggedTest;
  series: Series;
  number: number;
  name: TextPattern;
  unit: TextPattern;
  /** The test whose record came after this one's last time, on the same site. */
  next?: Spelling;
}

/** Reads from OPT_FLAG up to and including the limits, and returns RES_SCAL. */
function readDisplayScale(fields: Fields, limitBytes: number): number | undefined {
  const scaleIsInvalid = (fields.u1() ?? 1) & 1;
  const scale = fields.i1();
  fields.skip(limitBytes - 2);
  return scaleIsInvalid ? undefined : scale;
}

/** Decodes PTRs and MPRs, which are nearly all of a file. */
export class TestRecords {
  readonly #log: Datalog;
  readonly #spellings = new Map<Series, Spelling>();
  readonly #lastOnSite: (Spelling | undefined)[] = Array.from({ length: 256 });

  constructor(log: Datalog) {
    this.#log = log;
  }

  /** Returns false for a record too short to say which test and site it is about. */
  ptr(fields: Fields): boolean {
    const { bytes, at, end } = fields;
    if (end - at < 6) return false;
    const number = fields.u4()!;
    const site = bytes[at + 5];
    const flags = end - at < 8 ? INVALID : bytes[at + 6] | (bytes[at + 7] << 8);
    fields.skip(4);
    const value = fields.r4();

    // Parts run through the same tests in the same order, so the last part foretells the next record.
    const last = this.#lastOnSite[site];
    let spelling = last?.next;
    if (spelling === undefined || spelling.number !== number || !this.#matches(fields, spelling)) {
      fields.at = at + 12;
      spelling = this.#lookUp(fields, number);
      if (last) last.next = spelling;
    }
    this.#lastOnSite[site] = spelling;
    this.#log.result(bytes[at + 4], site, spelling.series, value, flags);
    return true;
  }

  mpr(fields: Fields): boolean {
    const [number, head, site] = [fields.u4(), fields.u1(), fields.u1()];
    if (number === undefined || head === undefined || site === undefined) return false;
    const flags = (fields.u1() ?? INVALID) | ((fields.u1() ?? 0) << 8);
    const [pins = 0, results = 0] = [fields.u2(), fields.u2()];
    fields.skip(Math.ceil(pins / 2));
    if (results > 0 && fields.at + 4 * results > fields.end) return false;
    const values: number[] = [];
    while (values.length < results) values.push(fields.r4());
    const name = fields.text();
    fields.skipText();
    const displayScale = readDisplayScale(fields, MPR_LIMIT_BYTES);
    const pinIndexes: number[] = [];
    while (pinIndexes.length < pins && !fields.ended) pinIndexes.push(fields.u2() ?? 0);
    const defaults: TestDefaults = { unit: fields.ended ? undefined : fields.text(), displayScale };

    const { catalog } = this.#log;
    const series = catalog.pinSeries(
      catalog.test("MPR", number, name, defaults),
      defaults,
      pinIndexes,
      results,
    );
    for (let i = 0; i < results; i++) this.#log.result(head, site, series[i], values[i], flags);
    return true;
  }

  #matches(fields: Fields, { test, series, name, unit }: Spelling): boolean {
    const nameLength = fields.matchText(name);
    if (nameLength < 0 || (nameLength === 0 && test.number.latest !== test)) return false;
    fields.skipText();
    fields.skip(PTR_LIMIT_BYTES);
    const unitLength = fields.matchText(unit);
    if (unitLength < 0 || (unitLength === 0 && series.test !== test)) return false;
    test.number.latest = test;
    return true;
  }

  #lookUp(fields: Fields, number: number): Spelling {
    const nameAt = fields.at;
    const name = fields.text();
    fields.skipText();
    const displayScale = readDisplayScale(fields, PTR_LIMIT_BYTES);
    const unitAt = fields.at;
    const defaults: TestDefaults = { unit: fields.ended ? undefined : fields.text(), displayScale };
    const { catalog } = this.#log;
    const test = catalog.test("PTR", number, name, defaults);
    const series = catalog.seriesOf(test.inUnit(defaults));

    let spelling = this.#spellings.get(series);
    if (!spelling) {
      spelling = { test, series, number, name: NO_TEXT, unit: NO_TEXT, next: undefined };
      this.#spellings.set(series, spelling);
    }
    if (name && spelling.name === NO_TEXT) spelling.name = fields.patternAt(nameAt);
    if (defaults.unit === series.test.unit && spelling.unit === NO_TEXT)
      spelling.unit = fields.patternAt(unitAt);
    return spelling;
  }
}
