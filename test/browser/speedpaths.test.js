import { afterAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { GATE_CASE } from "../support/pattern-silicon.js";
import { writeFiles } from "../support/samples.js";

describe.skipIf(!hasBrowser)("the Speedpaths screen", () => {
  let app;
  afterAll(() => app?.close());

  it("goes from no results, through generated patterns, to the path that the report missed", async () => {
    const files = writeFiles(GATE_CASE);
    await slackscopeJson("import", files.project, ...Object.keys(GATE_CASE).map((name) => files[name]));
    app = await openApp({ project: files.project });
    const { page, goTo } = app;
    const button = (name) => page.getByRole("button", { name, exact: true });
    await goTo("Speedpaths");
    await page.getByText("Speedpaths are learned from pattern results.").waitFor();

    await button("Generate patterns").click();
    const patterns = (await saved(page, () => button("Generate").click())).content.toString();
    await page.keyboard.press("Escape");
    const [first, second] = Array.from(patterns.matchAll(/^pattern (\S+)/gm), ([, name]) => name);
    const round = writeFiles({
      "patterns.txt": patterns,
      "results.csv": `die,pattern,min_period_ps\n1,${first},240\n1,${second},280\n`,
    });
    await goTo("Data");
    await page
      .locator("input[type=file]")
      .first()
      .setInputFiles([round["patterns.txt"], round["results.csv"]]);
    await button("Import").click();
    await page.getByRole("dialog").waitFor({ state: "hidden" });

    await goTo("Speedpaths");
    await page.getByText("Of 2 tested paths, path 2 ranks slowest").waitFor();
    await button("Settings").click();
    await page.getByLabel("Top paths").fill("1");
    await page.getByRole("dialog").getByRole("button", { name: "Learn" }).click();
    await page.getByText("The timing report's top 1 misses 1 of silicon's.").waitFor();
    await page.getByRole("table", { name: "Paths that the report missed" }).getByRole("row").nth(1).click();
    expect(await page.getByRole("table", { name: "Patterns of path 2" }).textContent()).toContain(
      `${second}280.0`,
    );

    await button("Find root causes").click();
    await page.getByText("This diagnosis rests on patterns").waitFor();
    expect(app.faults).toEqual([]);
  });
});
