import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { importFiles } from "../../src/app/import.ts";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { FALSE_PATH_CASE } from "../support/monitors.js";
import { smallCase, writeFiles } from "../support/samples.js";
import { settled } from "../support/screens.js";

// The steps share one window, and follow on from one another as a user's would.
describe.skipIf(!hasBrowser)("choosing monitor paths before there is silicon", () => {
  const contents = {
    ...FALSE_PATH_CASE,
    "more.rpt": smallCase({ cells: ["INV", "NOR2", "<b>odd", "OR2"] }).report,
  };
  const files = writeFiles(contents);
  let app;
  let page;
  const button = (name) => page.getByRole("button", { name, exact: true });
  const tab = (name) => page.getByRole("tab", { name }).click();
  const headlineSays = (text) => page.locator(".headline", { hasText: text }).waitFor();
  beforeAll(async () => {
    await importFiles.run({
      project: files.project,
      files: Object.keys(contents).map((name) => ({ path: files[name] })),
    });
    ({ page } = app = await openApp({ project: files.project }));
    await app.goTo("Monitors");
  });
  afterAll(() => app?.close());

  it("starts nothing until asked, answers with no settings, and compares the methods", async () => {
    await settled(page);
    expect(await page.getByText("No paths have been chosen yet.").isVisible()).toBe(true);
    await button("Select").click();
    await headlineSays("16 paths cover 100% of the 27 features on 151 candidate paths.");
    await tab("Methods compared");
    await page
      .getByRole("group", { name: "Error injection" })
      .getByText("Weighted", { exact: true })
      .waitFor();
    await tab("Clusters");
    await page.getByRole("group", { name: "Cluster map" }).getByText("Candidates").waitFor();
    expect(await page.getByRole("img", { name: /^Elbow curve/ }).count()).toBe(1);
  });

  it("shows why a path is false, and filters again with a pin held", async () => {
    await tab("False paths");
    expect(await page.getByRole("group", { name: "Why path 1 is false" }).textContent()).toContain("late/");
    await page.getByRole("combobox", { name: "Held pins" }).fill("e=0");
    await page.keyboard.press("Enter");
    await button("Filter and select").click();
    await headlineSays("on 150 candidate paths");
  });

  it("takes a count, a path that must be taken and risk weights, and exports the result", async () => {
    await page.getByLabel("Number of paths").fill("2");
    await button("Select").click();
    await headlineSays(/^2 paths/);
    await button("Settings").click();
    await page.getByRole("textbox", { name: "Must be taken" }).fill("77");
    await page.keyboard.press("Enter");
    await page.getByText("1 path from your list.").waitFor();
    await page.getByRole("dialog").getByRole("button", { name: "Select", exact: true }).click();
    await tab("Chosen paths");
    await page.getByRole("row", { name: /^77 .*Required/ }).waitFor();

    await tab("Risk weights");
    await page.getByLabel("Weight of <b>odd").fill("10");
    await button("Select with these weights").click();
    await headlineSays("by risk");
    await button("Export").click();
    const { content } = await saved(page, () => page.getByRole("menuitem", { name: "TestMAX" }).click());
    expect(content.toString().match(/\$path/g)).toHaveLength(2);
    expect(app.faults).toEqual([]);
  });
});
