import type { Head } from "../format.ts";

/** Every STDF file opens with a FAR: length 2 in either byte order, type 0, subtype 10. */
export function isStdf({ bytes: [a, b, type, subtype] }: Head): boolean {
  return a + b === 2 && a !== b && type === 0 && subtype === 10;
}

export function isAtdf({ text }: Head): boolean {
  return /^\s*FAR:A/.test(text);
}

export function isDatalog(head: Head): boolean {
  return isStdf(head) || isAtdf(head);
}
