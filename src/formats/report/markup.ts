/** HTML or XML that is already safe. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  return content === false || content === undefined
    ? ""
    : `${content}`.replace(/[&<>"']/g, (mark) => ENTITIES[mark]);
}

/** A template in which whatever is put is escaped, unless it is markup itself. Its own line breaks are dropped. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s*/g, "") + sourceOf(contents[i])).join(""));
}
