import { InputError } from "../../model/diagnostic.ts";

/** A Liberty group, `type (names) { ... }`. Simple and complex attributes are both lists of values. */
export class Group {
  readonly type: string;
  readonly names: string[];
  readonly place: { file: string; line: number };
  readonly attributes = new Map<string, string[]>();
  readonly children: Group[] = [];

  constructor(type: string, names: string[], place: Group["place"]) {
    this.type = type;
    this.names = names;
    this.place = place;
  }

  get name(): string {
    return this.names[0] ?? "";
  }

  get title(): string {
    return `${this.type} (${this.names.join(", ")})`;
  }

  groups(...types: string[]): Group[] {
    return this.children.filter(({ type }) => types.includes(type));
  }

  text(attribute: string): string | undefined {
    return this.attributes.get(attribute)?.join(" ").trim() || undefined;
  }

  /** Every number in the attribute, however it is split into strings. */
  numbers(attribute: string): number[] | undefined {
    const values = this.attributes.get(attribute);
    if (!values) return undefined;
    const numbers: number[] = [];
    for (const value of values) {
      for (const word of value.match(/[^\s,]+/g) ?? []) {
        const number = Number(word);
        if (!Number.isFinite(number))
          throw this.error(`has "${word}" in ${attribute}, which is not a number`);
        numbers.push(number);
      }
    }
    return numbers;
  }

  number(attribute: string): number | undefined {
    const numbers = this.numbers(attribute) ?? [];
    if (numbers.length > 1)
      throw this.error(`has "${this.text(attribute)}" as ${attribute}, which is not one number`);
    return numbers[0];
  }

  error(predicate: string): InputError {
    return new InputError({
      code: "liberty.value",
      ...this.place,
      message: `${this.title} ${predicate}.`,
      hint: "Correct it, or use the library as its vendor shipped it.",
    });
  }
}
