import Sqlite from "better-sqlite3";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { smallCase, writeFiles } from "../support/samples.js";
import { SCREENS } from "../support/screens.js";

// The steps share one window, and follow on from one another as a user's would.
describe.skipIf(!hasBrowser)("from the Start screen to a cause and its paths", () => {
  const { report, tester, measurements } = smallCase();
  const files = writeFiles({
    "timing.rpt": report,
    "tester.csv": tester.replace("min_period_ps", "reading"),
    "notes.txt": "Lunch is at noon.\n",
  });
  let app;
  let page;
  const button = (name) => page.getByRole("button", { name, exact: true });
  const headline = () => page.locator(".headline").textContent();
  beforeAll(async () => ({ page } = app = await openApp()));
  afterAll(() => app?.close());

  it("previews the files, refuses what it cannot read, and takes a correction", async () => {
    await page
      .locator("input[type=file]")
      .setInputFiles([files["timing.rpt"], files["tester.csv"], files["notes.txt"]]);
    await page.getByRole("group", { name: "notes.txt" }).getByText("not a kind of file").waitFor();
    expect(await button("Import").isDisabled()).toBe(true);
    await button("Leave out notes.txt").click();

    await page.getByLabel("Meaning of reading").selectOption("value");
    await page.getByLabel("Values are").selectOption("period");
    await page.getByLabel("Unit of reading").selectOption("ps");
    await page.getByText("720 of 720 results match a path").waitFor();
    expect(readdirSync(app.folder)).toEqual([]);
  });

  it("saves the correction as a recipe that the command line takes", async () => {
    const recipe = writeFiles({
      recipe: (await saved(page, () => button("Save the recipe").click())).content,
    }).recipe;
    expect(
      await slackscopeJson(
        "import",
        files.project,
        files["timing.rpt"],
        files["tester.csv"],
        "--recipe",
        recipe,
      ),
    ).toMatchObject({ measurements: 720 });
  });

  it("imports, and says what a missing file would add", async () => {
    await button("Import").click();
    await page.getByText("Location on the die: needs a placed DEF").waitFor();
    expect(await headline()).toBe("120 of 150 paths have silicon data: 720 results on 6 dies.");
  });

  it("reaches the planted cause with no settings, and the SVR ranks it first", async () => {
    await button("Find root causes").click();
    await page
      .getByRole("group", { name: "NAND2 rising" })
      .getByText(/NAND2 rising is (29|30|31)% slow/)
      .waitFor();
    await page.getByRole("tab", { name: "SVR ranking" }).click();
    expect(
      await page.getByRole("table", { name: "All ranked features" }).getByRole("row").nth(1).textContent(),
    ).toContain("NAND2 rising");
  });

  it("leads from the cause to its paths, their stages, and back", async () => {
    await page.getByRole("tab", { name: "Causes" }).click();
    await button("Show its paths").click();
    await page
      .getByRole("table", { name: /Stages of path/ })
      .getByRole("cell", { name: "NAND2" })
      .first()
      .waitFor();
    await page.getByRole("cell", { name: "NAND2 rising" }).first().waitFor();
    await page.getByRole("group", { name: "From the report to silicon" }).getByText("NAND2 rising").waitFor();
    const count = Number(/^(\d+) paths affected by NAND2 rising/.exec(await headline())[1]);
    const csv = await saved(page, () => button("Save Paths as CSV").click());
    expect(csv.content.toString().trim().split("\n")).toHaveLength(count + 1);
    await button("Back").click();
    await button("Show its paths").waitFor();
  });

  it("gives a path's ends in the table of unmeasured paths", async () => {
    await page.getByRole("tab", { name: "Unmeasured paths" }).click();
    const row = page.getByRole("row", { name: /^121 .*core/ });
    expect(await row.textContent()).toContain("core/a0core/z20");
  });

  it("lights up a dragged box in the other charts, and colours the points", async () => {
    await app.goTo("Correlation");
    const scatter = page.getByRole("img", { name: /^Silicon against prediction/ });
    await page.getByLabel("Colour the points").selectOption("wafer");
    await scatter.getByText("L1/2").waitFor();
    const { x, y, width, height } = await scatter.locator(".nsewdrag").boundingBox();
    await page.mouse.move(x + 0.3 * width, y + 0.3 * height);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 0.7 * height, { steps: 4 });
    await page.mouse.up();
    const count = Number.parseInt(await page.getByRole("region", { name: "Selected paths" }).textContent());
    const lit = page.getByRole("img", { name: /^Rank against rank/ }).locator('.point[style^="opacity: 1;"]');
    await expect.poll(() => lit.count(), { timeout: 20_000 }).toBe(count);
    expect([count > 0 && count < 120, app.faults]).toEqual([true, []]);
    await button("List them").click();
    await page.locator(".headline", { hasText: `${count} paths selected` }).waitFor();
  });

  it("searches with wildcards, and shows a path in MHz", async () => {
    await button("Show all paths").click();
    await page.getByLabel("Find a path").fill("*/a0 c?re/z0");
    await page.getByText("1 path matches.").waitFor();
    await page.getByText("MHz", { exact: true }).click();
    const periods = measurements.filter(({ path }) => path === 1).map(({ periodPs }) => periodPs);
    const megahertz = (1e6 * periods.length) / periods.reduce((a, b) => a + b);
    const row = await page
      .getByRole("table", { name: "Paths", exact: true })
      .getByRole("row")
      .nth(1)
      .textContent();
    expect(row.replaceAll(",", "")).toContain(megahertz.toFixed(1));
    await page.getByText("Time", { exact: true }).click();
    await app.goTo("Root causes");
  });

  it("saves derates, and compares a run on one wafer with the first", async () => {
    await button("Export").click();
    const tcl = await saved(page, () => page.getByRole("menuitem", { name: "Derates for OpenSTA" }).click());
    expect(tcl.content.toString()).toContain("set_timing_derate");
    await page.keyboard.press("Escape");

    await button("Filter").click();
    await page.getByLabel("Take margin out of the prediction").waitFor();
    expect(await page.getByRole("option", { name: "L1/2" }).isVisible()).toBe(false);
    await page.getByRole("combobox", { name: "Wafers" }).click();
    await page.getByRole("option", { name: "L1/2" }).click();
    await page.getByRole("heading", { level: 1 }).click();
    await button("Diagnose again").click();
    await page.getByRole("tab", { name: "Compare runs" }).click();
    await page.getByRole("cell", { name: "Same size, within noise" }).waitFor();
    expect(await page.getByRole("group", { name: /^Run 2/ }).getAttribute("aria-label")).toMatch(
      /^Run 2: wafer L1\/2 \(\d+ \w+,? \d\d:\d\d\)$/,
    );
  });

  it("keeps the filter and a die left out across a reload, on every screen and in the report", async () => {
    await app.goTo("Correlation");
    await page
      .getByRole("button", { name: /^Leave out die/ })
      .first()
      .click();
    await page.getByText(/^without die/).waitFor();
    await page.reload();
    await page.locator(".figures div", { hasText: /^Dies2$/ }).waitFor();
    const correlation = await headline();
    for (const screen of SCREENS) {
      await app.goTo(screen);
      await button("Drop the filter wafer L1/2").waitFor();
    }
    await page.getByRole("article").getByText(correlation).first().waitFor();
    expect(await page.getByRole("article").textContent()).toContain("Filter: wafer L1/2; without die");
  });

  it("keeps the screen when Back is pressed under a dialog", async () => {
    await app.goTo("Root causes");
    await button("Settings").click();
    await page.getByRole("dialog").waitFor();
    await page.evaluate(
      () => new Promise((resolve) => (addEventListener("popstate", resolve), history.back())),
    );
    expect([await page.getByRole("dialog").isVisible(), new URL(page.url()).hash]).toEqual([true, "#causes"]);
    await page.keyboard.press("Escape");
  });

  it("diagnoses afresh after an import, and still shows that job after a reload", async () => {
    const { more } = writeFiles({ more: "lot,wafer,die,path,min_period_ps\nL1,1,9,1,500\n" });
    await app.goTo("Data");
    await page.locator("input[type=file]").setInputFiles(more);
    await page.getByRole("button", { name: /^Import into/ }).click();
    await page.getByRole("dialog").waitFor({ state: "detached" });

    // The job cannot end while another writer holds the project.
    const lock = new Sqlite(join(app.folder, "silicon.slackscope")).exec("BEGIN IMMEDIATE");
    await button("Find root causes").click();
    await button("Cancel").waitFor();
    expect(await page.locator(".headline").count()).toBe(0);
    await page.reload();
    await button("Cancel").waitFor();
    lock.close();
    await page.locator(".headline", { hasText: "NAND2 rising" }).waitFor();
    const labels = await page.getByLabel("Run", { exact: true }).locator("option").allTextContents();
    expect(labels.map((label) => label.includes("out of date"))).toEqual([false, true, true, true]);
  });

  it("saves a chart as SVG and PNG, and has had no fault", async () => {
    await app.goTo("Correlation");
    const save = async (format) => {
      await button("Save Silicon against prediction as an image").click();
      return (await saved(page, () => page.getByRole("menuitem", { name: `Save as ${format}` }).click()))
        .content;
    };
    expect((await save("SVG")).toString()).toContain("Predicted (ps)");
    expect((await save("PNG")).subarray(1, 4).toString()).toBe("PNG");
    expect(app.faults).toEqual([]);
  });
});
