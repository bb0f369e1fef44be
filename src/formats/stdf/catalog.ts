export type RecordName = "PTR" | "MPR";

/** What a test's first record says about it. `unit` is absent where the record ends before that field. */
export interface TestDefaults {
  unit?: string;
  /** RES_SCAL: the power of ten by which results are multiplied for display. */
  displayScale?: number;
}

/** One PTR test, or one pin of an MPR test, with the tally of its valid results. */
export interface Series {
  /** Its place in `Catalog.series`. */
  readonly index: number;
  readonly test: LoggedTest;
  readonly pin?: string;
  count: number;
  sum: number;
}

/** Shared by the tests that have the same record type and number. */
export interface TestNumber {
  readonly record: RecordName;
  readonly value: number;
  readonly byName: Map<string, LoggedTest>;
  /** The test that a record without a name belongs to. */
  latest?: LoggedTest;
  /** The name in the TSR, for a test whose records give none. */
  synopsisName?: string;
}

/** A test of the program. Its number alone is no identity: some programs give all tests the same one. */
export class LoggedTest {
  readonly number: TestNumber;
  readonly name: string;
  readonly unit: string;
  readonly displayScale?: number;
  /** An MPR's PMR indexes, which only its first record need give. */
  pinIndexes: number[] = [];
  readonly series = new Map<string | undefined, Series>();
  /** The same test where a later record overrides the unit. */
  readonly inOtherUnits = new Map<string, LoggedTest>();

  constructor(number: TestNumber, name: string, { unit = "", displayScale }: TestDefaults) {
    this.number = number;
    this.name = name;
    this.unit = unit;
    this.displayScale = displayScale;
  }

  inUnit(defaults: TestDefaults): LoggedTest {
    const unit = defaults.unit?.toLowerCase();
    if (!unit || unit === this.unit.toLowerCase()) return this;
    if (!this.inOtherUnits.has(unit))
      this.inOtherUnits.set(unit, new LoggedTest(this.number, this.name, defaults));
    return this.inOtherUnits.get(unit)!;
  }
}

export function seriesName({ test, pin }: Series): string {
  const name = test.name || (test.number.synopsisName ?? "");
  return pin === undefined ? name : `${name}:${pin}`;
}

/** The tests and pins of one datalog, and what later records inherit from earlier ones. */
export class Catalog {
  /** In the order of their first record. */
  readonly series: Series[] = [];
  readonly #numbers = { PTR: new Map<number, TestNumber>(), MPR: new Map<number, TestNumber>() };
  readonly #pinNames = new Map<number, string>();

  /** From a PMR. The logical name is the same on every site, so it comes first. */
  namePin(
    index: number,
    { logical, physical, channel }: Record<"logical" | "physical" | "channel", string>,
  ): void {
    this.#pinNames.set(index, logical || physical || channel);
  }

  /** From a TSR. */
  nameNumber(value: number, name: string): void {
    for (const numbers of Object.values(this.#numbers)) {
      const number = numbers.get(value);
      if (number && name) number.synopsisName ??= name;
    }
  }

  /** The test that a record belongs to, in the unit of its first record. */
  test(record: RecordName, value: number, name: string, defaults: TestDefaults): LoggedTest {
    let number = this.#numbers[record].get(value);
    if (!number) this.#numbers[record].set(value, (number = { record, value, byName: new Map() }));
    let test = name === "" ? number.latest : number.byName.get(name);
    if (!test) {
      test = new LoggedTest(
        number,
        name,
        defaults.unit === undefined ? (number.latest ?? defaults) : defaults,
      );
      test.pinIndexes = number.latest?.pinIndexes ?? [];
      number.byName.set(name, test);
    }
    return (number.latest = test);
  }

  seriesOf(test: LoggedTest, pin?: string): Series {
    let series = test.series.get(pin);
    if (!series) {
      test.series.set(pin, (series = { index: this.series.length, test, pin, count: 0, sum: 0 }));
      this.series.push(series);
    }
    return series;
  }

  /** One series for each result of an MPR: by pin, or by position where the results are not one a pin. */
  pinSeries(test: LoggedTest, defaults: TestDefaults, pinIndexes: number[], results: number): Series[] {
    if (pinIndexes.length > 0 && (test.pinIndexes.length === 0 || test.series.size === 0))
      test.pinIndexes = pinIndexes;
    const indexes = pinIndexes.length > 0 ? pinIndexes : test.pinIndexes;
    const inUnit = test.inUnit(defaults);
    return Array.from({ length: results }, (_, i) => {
      if (indexes.length === results)
        return this.seriesOf(inUnit, this.#pinNames.get(indexes[i]) || `pin${indexes[i]}`);
      return this.seriesOf(inUnit, results === 1 ? undefined : `result${i + 1}`);
    });
  }
}
