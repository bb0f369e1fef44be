import axe from "axe-core";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { chartsOf, chartWorkbooksOf, partsOf } from "../support/office.js";
import { smallCase, writeFiles } from "../support/samples.js";

const CELL = "=<b>$x</b>&amp;";
const NOTE = `</script><script>window.ran = 1</script> =cmd() "[exec x]"`;

// The steps share one window, and follow on from one another as a user's would.
describe.skipIf(!hasBrowser)("from the Report screen to a page that works offline", () => {
  const { report, tester } = smallCase({ cells: [CELL, "NOR2", "INV", "XOR2", "AOI21", "BUF"] });
  const files = writeFiles({ "timing.rpt": report, "tester.csv": tester });
  const out = join(files.folder, "review.html");
  let app;
  let page;
  const button = (name) => page.getByRole("button", { name, exact: true });
  const order = () => page.locator("article section").evaluateAll((all) => all.map((one) => one.ariaLabel));
  beforeAll(async () => {
    await slackscopeJson("import", files.project, files["timing.rpt"], files["tester.csv"]);
    ({ page } = app = await openApp({ project: files.project }));
  });
  afterAll(() => app?.close());

  it("drafts with no click, and takes a title, picks, a note and an order from the keyboard", async () => {
    await app.goTo("Report");
    await page.getByLabel("Title").fill("Lot <7>");
    await page.getByLabel("Include Settings").uncheck();
    await button(`${CELL} rising`).click();
    await page.keyboard.press("Alt+ArrowUp");
    await page.keyboard.press("Alt+ArrowUp");
    await page.getByLabel("Note on Root cause 1 of 1").fill(NOTE);
    expect((await order()).slice(0, 4)).toEqual([
      "Summary",
      "Root cause 1 of 1",
      "Correlation",
      "Root causes",
    ]);
    expect(await order()).not.toContain("Settings");
    await page.getByRole("article").getByText(NOTE).waitFor();

    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
  });

  it("saves a deck whose every part is well-formed XML", async () => {
    const { name, content } = await saved(page, () => button("Save the PowerPoint deck").click());
    const embedded = await Promise.all(
      (await chartWorkbooksOf(content)).map((bytes) => partsOf(bytes, /\.xml$/)),
    );
    const parts = [...(await partsOf(content, /\.(xml|rels)$/)), ...embedded.flat()];
    const faults = await page.evaluate(
      (all) =>
        all.flatMap(
          (xml) =>
            new DOMParser().parseFromString(xml, "text/xml").querySelector("parsererror")?.textContent ?? [],
        ),
      parts,
    );
    expect([name, faults]).toEqual(["lot-7.pptx", []]);
    expect(embedded).toHaveLength((await chartsOf(content)).length);
  });

  it("saves the same page as the command line does", async () => {
    const { content } = await saved(page, () => button("Save the HTML page").click());
    await slackscopeJson("report", files.project, "--out", out);
    expect(readFileSync(out).equals(content)).toBe(true);
    expect(app.faults).toEqual([]);
  });

  it("draws that page's charts with no request, and keeps names and notes as text", async () => {
    const file = await page.context().newPage();
    const events = [];
    file.on("request", (request) => events.push(request.url()));
    file.on("console", (message) => events.push(message.text()));
    file.on("pageerror", (error) => events.push(error.message));
    await file.goto(pathToFileURL(out).href);
    await file.locator("#causes .ytick").getByText(`${CELL} rising`).waitFor();
    expect(await file.locator(".js-plotly-plot").count()).toBe(await file.locator("figure").count());
    expect(await file.locator(".note").textContent()).toBe(`Note. ${NOTE}`);
    expect(await file.evaluate(() => window.ran)).toBeUndefined();
    expect(events).toEqual([pathToFileURL(out).href]);
  });
});
