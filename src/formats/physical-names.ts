/** How a DEF or SPEF file writes hierarchy and bus bits. */
export interface NameStyle {
  divider: string;
  /** The characters before and after a bit's index. SPEF may give only the first. */
  busChars: string;
}

/** A name without its escapes, with `/` between levels and `[]` around bus bits, as timing reports print it. */
export function plainName(name: string, { divider, busChars }: NameStyle): string {
  if (divider === "/" && busChars === "[]" && !name.includes("\\")) return name;
  const [open, close = ""] = busChars;
  let plain = "";
  for (let i = 0; i < name.length; i++) {
    const char = name[i];
    const index = char === open && char !== divider ? /^\d+/.exec(name.slice(i + 1))?.[0] : undefined;
    if (index !== undefined && name.startsWith(close, i + 1 + index.length)) {
      plain += `[${index}]`;
      i += index.length + close.length;
    } else if (char === "\\") plain += name[++i] ?? "";
    else plain += char === divider ? "/" : char;
  }
  return plain;
}
