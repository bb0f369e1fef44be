import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { smallCase, writeFiles } from "../support/samples.js";

const SCREENS = [
  "Data",
  "Correlation",
  "Paths",
  "Root causes",
  "Monitors",
  "Speedpaths",
  "What if",
  "Cone",
  "Report",
];

/** Waits until nothing has been loading or running for a moment. */
function settled(page) {
  return page.waitForFunction(() => {
    if (document.querySelector(".mantine-Loader-root")) window.quietSince = undefined;
    else window.quietSince ??= performance.now();
    if (!(performance.now() - window.quietSince > 150)) return false;
    window.quietSince = undefined;
    return true;
  });
}

/** Opens a screen, and calls `look` on it and then on each of its other tabs. */
async function visit({ page, goTo }, screen, look) {
  await goTo(screen);
  await settled(page);
  await look();
  for (const tab of (await page.getByRole("tab").all()).slice(1)) {
    await tab.click();
    await settled(page);
    await look();
  }
}

describe.skipIf(!hasBrowser)("the demo", () => {
  let app;
  beforeAll(async () => {
    app = await openApp();
    await app.page.evaluate(axe.source);
  });
  afterAll(() => app?.close());

  /**
   * What axe-core finds serious, and whatever is wider than the window. Colours are checked in both themes.
   * A chart is one labelled image, so its thousands of points are passed over.
   */
  async function flaws() {
    const { page } = app;
    const run = (options) =>
      page.evaluate(
        (given) =>
          window.axe.run({ exclude: [".js-plotly-plot > *"] }, { ...given, resultTypes: ["violations"] }),
        options,
      );
    const light = await run({});
    await page.emulateMedia({ colorScheme: "dark" });
    await page.locator("[data-mantine-color-scheme=dark]").waitFor();
    const dark = await run({ runOnly: ["color-contrast"] });
    await page.emulateMedia({ colorScheme: "light" });
    await page.locator("[data-mantine-color-scheme=light]").waitFor();
    const serious = [...light.violations, ...dark.violations].filter(
      ({ impact }) => impact === "serious" || impact === "critical",
    );
    const overflows = await page.locator("main").evaluate((main) => main.scrollWidth > main.clientWidth);
    return [
      ...serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      ...(overflows ? ["overflow"] : []),
    ];
  }

  it("opens from the Start screen on its causes, and says that it is simulated", async () => {
    await settled(app.page);
    expect(await flaws()).toEqual([]);
    await app.page.getByRole("button", { name: "Open the demo" }).click();
    await app.page.getByRole("tab", { name: "Causes (7)" }).waitFor();
    await app.page.getByRole("navigation").getByText("Simulated silicon").waitFor();
  });

  it.each(SCREENS)("fills %s, with nothing that axe-core finds serious", async (screen) => {
    const found = new Set();
    await visit(app, screen, async () => {
      for (const flaw of await flaws()) found.add(flaw);
      expect(await app.page.locator("main").innerText()).not.toMatch(/\b(NaN|undefined|null|Infinity)\b/);
    });
    expect([...found]).toEqual([]);
    expect(await app.page.locator(".headline").count()).toBe(1);
    expect(await app.page.getByRole("alert").allTextContents()).toEqual([]);
    expect(app.faults).toEqual([]);
  });
});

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
