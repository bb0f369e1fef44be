const SPACE = 0x20;
const NO_BREAK_SPACE = 0xa0;

/** Whether a character code separates words. */
export function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}
