import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { smallCase, writeFiles } from "../support/samples.js";
import { SCREENS, visit } from "../support/screens.js";

describe.skipIf(!hasBrowser)("names that look like code", () => {
  const cells = [
    "<script>alert`1`</script>",
    "<a>link</a><br>%{x}",
    "=cmd|'x'!A1",
    "[exec]$HOME",
    '"><img>',
    "<b>bold</b>",
  ];
  const { report, tester } = smallCase({ cells, prefix: "=<i>$u/" });
  const files = writeFiles({ report, "<b>tester.csv": tester.replaceAll("L1,", "<img src=x><b>L,") });
  let app;
  beforeAll(async () => {
    await slackscopeJson("import", files.project, files.report, files["<b>tester.csv"]);
    app = await openApp({ project: files.project });
  });
  afterAll(() => app?.close());

  it("stay text on every screen and chart", async () => {
    let [page, charts] = ["", ""];
    for (const screen of SCREENS) {
      await visit(app, screen, async () => {
        expect(
          await app.page
            .locator("main :is(script, img, i), .js-plotly-plot svg :is(a, tspan[style*=bold])")
            .count(),
        ).toBe(0);
        page += await app.page.locator("main").innerText();
        charts += (await app.page.locator(".js-plotly-plot svg text").allTextContents()).join("\n");
      });
    }
    for (const name of cells)
      expect([page, charts]).toEqual([expect.stringContaining(name), expect.stringContaining(name)]);
    expect(charts).toContain("<img src=x><b>L/1");
    expect(app.faults).toEqual([]);
  });

  it("stay text in a saved table", async () => {
    await app.goTo("Paths");
    const { content } = await saved(app.page, () =>
      app.page.getByRole("button", { name: "Save Paths as CSV" }).click(),
    );
    expect(content.toString()).toContain(`,"'=<i>$u/a0",`);
  });
});
