import { describe, expect, it } from "vitest";
import { arrange, moved, orphanWarning, outlineSchema } from "../../src/model/report-outline.ts";
import { sectionOf } from "../../src/model/report.ts";

const charts = [{ id: "first" }, { id: "second" }, { id: "extra", optional: true }];
const draftOf = (...ids) => ({
  title: "Default",
  sections: ids.map((id) =>
    sectionOf({ id, label: id, headline: `${id}!`, charts, gist: [{ topic: id, text: `About ${id}.` }] }),
  ),
});
const outlineOf = (choices) => outlineSchema.parse(choices);
const idsOf = (items) => items.map(({ id }) => id);

describe("an outline", () => {
  it("gives shared advice once, in the first section that is picked", () => {
    const draft = draftOf("a", "b", "c");
    for (const section of draft.sections) section.advice = "Look here.";
    draft.sections[2].nextStep = "Measure first.";
    const { sections } = arrange(draft, outlineOf({ picks: { a: false } }));
    expect(sections.map(({ nextStep }) => nextStep)).toEqual([
      undefined,
      "Look here. The same goes for c.",
      "Measure first.",
    ]);
  });

  it("by default takes everything that is not optional, after a summary", () => {
    const { title, sections } = arrange(draftOf("a", "b"), outlineOf({}));
    expect([title, ...idsOf(sections)]).toEqual(["Default", "summary", "a", "b"]);
    expect(idsOf(sections[1].charts)).toEqual(["first", "second"]);
  });

  it("picks and orders sections and charts, and the summary follows", () => {
    let outline = outlineOf({
      picks: { b: false, "a#first": false, "a#extra": true },
      notes: { c: " Mine " },
    });
    outline = moved(outline, ["a", "b", "c"], "c", -1);
    outline = moved(outline, ["a", "c", "b"], "c", -1);
    outline = moved(outline, ["a#first", "a#second", "a#extra"], "a#second", 1);
    const [summary, c, a] = arrange(draftOf("a", "b", "c"), outline).sections;
    expect([c.id, c.note, ...idsOf(a.charts)]).toEqual(["c", "Mine", "extra", "second"]);
    expect(summary.points.map(({ text }) => text)).toEqual([
      "About c.",
      "About a.",
      "The author left out 1 section.",
    ]);
  });

  it("moves nothing past an end", () => {
    const outline = outlineOf({});
    expect(moved(outline, ["a", "b"], "a", -1)).toBe(outline);
    expect(moved(outline, ["a", "b"], "b", 1)).toBe(outline);
  });

  it("puts a new finding after its default predecessor, and tells of a note on one that has gone", () => {
    const outline = outlineOf({ order: ["c", "gone", "a", "b"], notes: { gone: "Check this" } });
    const draft = draftOf("first", "a", "new", "b", "c");
    expect(idsOf(arrange(draft, outline).sections)).toEqual(["summary", "first", "c", "a", "new", "b"]);
    expect(orphanWarning(draft, outline).message).toContain("gone");
    expect(orphanWarning(draftOf("gone"), outline)).toBeUndefined();
  });
});
