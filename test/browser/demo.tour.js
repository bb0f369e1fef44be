import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp } from "../support/browser.js";
import { SCREENS, settled, visit } from "../support/screens.js";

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
    await app.page.getByRole("tab", { name: "Causes (8)" }).waitFor();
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
