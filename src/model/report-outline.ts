// The user's choices, kept apart from the findings, so that they outlive a new run.
import { z } from "zod";
import type { Diagnostic } from "./diagnostic.ts";
import { sectionOf, type Exhibit, type Point, type Report, type Section } from "./report.ts";
import { countOf, listOf } from "./words.ts";

export const LONGEST_TITLE = 120;
export const LONGEST_NOTE = 2000;
export const SUMMARY = "summary";

/** Its keys are the ids of sections, and `exhibitKey`s. */
export const outlineSchema = z.strictObject({
  title: z.string().max(LONGEST_TITLE).default(""),
  order: z.array(z.string()).default([]),
  picks: z.record(z.string(), z.boolean()).default({}),
  notes: z.record(z.string(), z.string().max(LONGEST_NOTE)).default({}),
});
export type Outline = z.infer<typeof outlineSchema>;

/** Keeps the summary to one page. */
const MOST_POINTS_A_TOPIC = 6;
/** Keeps a next step within its box on a slide. */
const MOST_NAMED = 5;

export const exhibitKey = (section: Section, exhibit: Exhibit): string => `${section.id}#${exhibit.id}`;

export function isPicked({ picks }: Outline, key: string, item: { optional?: boolean }): boolean {
  return picks[key] ?? !item.optional;
}

/** Items in the user's order. One that the outline has never seen follows its default predecessor. */
export function inOrder<Item>({ order }: Outline, items: Item[], keyOf: (item: Item) => string): Item[] {
  let place = -1;
  return items
    .map((item) => {
      const listed = order.indexOf(keyOf(item));
      if (listed >= 0) place = listed;
      return { item, place };
    })
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}

/** Moves one of `keys`, which are siblings in their present order, up (-1) or down (1). */
export function moved(outline: Outline, keys: string[], key: string, step: -1 | 1): Outline {
  const [from, to] = [keys.indexOf(key), keys.indexOf(key) + step];
  if (to < 0 || to >= keys.length) return outline;
  const others = outline.order.filter((one) => !keys.includes(one));
  return { ...outline, order: [...others, ...keys.with(from, keys[to]).with(to, key)] };
}

function summaryPoints(sections: Section[], headline: string): Point[] {
  const gists = sections.flatMap(({ gist }) => gist).filter(({ text }) => text !== headline);
  return Array.from(
    Map.groupBy(gists, ({ topic }) => topic),
    ([topic, points]) => {
      const kept = points.length > MOST_POINTS_A_TOPIC + 1 ? points.slice(0, MOST_POINTS_A_TOPIC) : points;
      const more = kept === points ? [] : [`${points.length - kept.length} more follow.`];
      return { topic, text: [...kept.map(({ text }) => text), ...more].join("\n") };
    },
  );
}

/** The summary speaks only of what is in the report, and says so where findings were left out. */
export function summaryOf(all: Section[], picked: Section[]): Section {
  const lead = picked.find(({ id }) => id === "causes") ?? picked.find(({ isBackground }) => !isBackground);
  const headline = lead?.headline ?? "This report has no findings.";
  const dropped = all.filter((section) => !section.optional && !picked.includes(section));
  const leftOut = { topic: "Left out", text: `The author left out ${countOf(dropped.length, "section")}.` };
  return sectionOf({
    id: SUMMARY,
    label: "Summary",
    headline,
    cautions: [...new Set(picked.flatMap(({ cautions }) => cautions))],
    points: [...summaryPoints(picked, headline), ...(dropped.length > 0 ? [leftOut] : [])],
  });
}

/** Gives each piece of advice once, in the first section that has it, and names the others that it is for. */
function withAdviceOnce(sections: Section[]): Section[] {
  return sections.map((section) => {
    const { advice, nextStep } = section;
    const [first, ...others] = sections.filter((other) => other.advice === advice);
    if (!advice || section !== first) return section;
    const names = others.map(({ subject, label }) => subject ?? label);
    const alsoFor = names.length > 0 && `The same goes for ${listOf(names, MOST_NAMED)}.`;
    return { ...section, nextStep: [nextStep, advice, alsoFor].filter(Boolean).join(" ") };
  });
}

/** The report as the user has picked, ordered and annotated it. `draft` has everything that could go in. */
export function arrange(draft: Report, outline: Outline): Report {
  const chosen = <Item extends { optional?: boolean }>(
    items: Item[],
    keyOf: (item: Item) => string,
  ): Item[] => inOrder(outline, items, keyOf).filter((item) => isPicked(outline, keyOf(item), item));
  const picked = chosen(draft.sections, ({ id }) => id);
  const summary = chosen([summaryOf(draft.sections, picked)], ({ id }) => id);
  return {
    ...draft,
    title: outline.title.trim() || draft.title,
    sections: [...summary, ...withAdviceOnce(picked)].map((section) => ({
      ...section,
      note: outline.notes[section.id]?.trim() || undefined,
      charts: chosen(section.charts, (chart) => exhibitKey(section, chart)),
      tables: chosen(section.tables, (table) => exhibitKey(section, table)),
    })),
  };
}

/** Tells of notes on findings that are no longer there, such as a cause that a new run dropped. */
export function orphanWarning({ sections }: Report, { notes }: Outline): Diagnostic | undefined {
  const orphans = Object.keys(notes).filter(
    (id) => notes[id].trim() && id !== SUMMARY && !sections.some((one) => one.id === id),
  );
  const message = `Notes on ${listOf(orphans)} are kept but not shown: the newest runs have no such finding.`;
  return orphans.length > 0 ? { code: "report.orphaned-note", message } : undefined;
}
