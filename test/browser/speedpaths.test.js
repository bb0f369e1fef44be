import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { GATE_CASE } from "../support/pattern-silicon.js";
import { writeFiles } from "../support/samples.js";
import { settled } from "../support/screens.js";

// The steps share one window, and follow on from one another as a user's would.
describe.skipIf(!hasBrowser)("the Speedpaths screen", () => {
  let app;
  let page;
  let patterns;
  const button = (name) => page.getByRole("button", { name, exact: true });
  afterAll(() => app?.close());

  beforeAll(async () => {
    const files = writeFiles(GATE_CASE);
    await slackscopeJson("import", files.project, ...Object.keys(GATE_CASE).map((name) => files[name]));
    app = await openApp({ project: files.project });
    ({ page } = app);
  });

  it("says what to import, and generates the first patterns", async () => {
    await app.goTo("Speedpaths");
    await page.getByText("Speedpaths are learned from pattern results.").waitFor();

    await button("Generate patterns").click();
    patterns = (await saved(page, () => button("Generate").click())).content.toString();
    expect(patterns.match(/^pattern /gm)).toHaveLength(2);
    await page.keyboard.press("Escape");
  });

  it("learns from their results when asked, with no settings", async () => {
    const [first, second] = Array.from(patterns.matchAll(/^pattern (\S+)/gm), ([, name]) => name);
    const round = writeFiles({
      "patterns.txt": patterns,
      "results.csv": `die,pattern,min_period_ps\n1,${first},240\n1,${second},280\n`,
    });
    await app.goTo("Data");
    await page
      .locator("input[type=file]")
      .first()
      .setInputFiles([round["patterns.txt"], round["results.csv"]]);
    await button("Import into chip.slackscope").click();
    await page.getByRole("dialog").waitFor({ state: "hidden" });

    await app.goTo("Speedpaths");
    await settled(page);
    expect(await page.locator(".headline").count()).toBe(0);
    await button("Learn").click();
    await page.getByText("Of 2 tested paths").waitFor();
    expect(await page.locator(".headline").textContent()).toContain("path 2 ranks slowest");
  });

  it("leads from the path that the report missed to its patterns", async () => {
    await button("Settings").click();
    await page.getByLabel("Top paths").fill("1");
    await page.getByRole("dialog").getByRole("button", { name: "Learn" }).click();
    await page.getByText("The timing report misses 1 of silicon's top 1.").waitFor();
    await page.getByRole("table", { name: "Paths that the report missed" }).getByRole("row").nth(1).click();
    expect(await page.getByRole("table", { name: "Patterns of path 2" }).textContent()).toContain("280.0");
  });

  it("hands the two pinned paths to the diagnosis, and has had no fault", async () => {
    await button("Find root causes").click();
    await page.locator(".headline", { hasText: /this data has 2\b/ }).waitFor();
    expect(app.faults).toEqual([]);
  });
});
