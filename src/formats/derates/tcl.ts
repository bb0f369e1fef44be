/** A Tcl word that stands for exactly this text, in ASCII and on one line. */
export function tclWord(text: string): string {
  if (/^[\w./*:+-]+$/.test(text)) return text;
  const escaped = text
    .replace(/["$[\]{}\\]/g, "\\$&")
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `"${escaped}"`;
}

/** One comment line in ASCII. A line break would end it, and a final backslash would swallow the next line. */
export function tclComment(text: string): string {
  const plain = text.replaceAll("µ", "u").replace(/[^ -~]/g, "?");
  return `# ${plain}${plain.endsWith("\\") ? "." : ""}`.trimEnd();
}
