/** "gplus" is a process, so "gpluslvt" is LVT and not SLVT. */
const SPELLED_OUT = /(?:[ue]|(?<!plu)s)?lvt|[ue]?hvt|[rsn]vt/i;
/** ASAP7 ends its names in `_75t_R`, Arm in `_A9TR` and the like. */
const TRACKS_AND_LETTER = /_(?:\d+t_|A\d+(?:PP\d+)?T)(SL|UL|L|R|H)(?:_C\d+)?$/;

/** The threshold flavour that a cell's or a library's name shows by the usual conventions, such as `LVT`. */
export function flavourInName(name: string): string | undefined {
  const letters = TRACKS_AND_LETTER.exec(name)?.[1];
  if (letters) return `${letters}VT`;
  return /_\d+t_SRAM$/.test(name) ? "SRAM" : SPELLED_OUT.exec(name)?.[0].toUpperCase();
}
