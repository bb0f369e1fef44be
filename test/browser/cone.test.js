import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { packageFile } from "../../src/package-file.ts";
import { hasBrowser, openApp, saved } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { scratchFolder } from "../support/shared.js";

describe.skipIf(!hasBrowser)("the What if and Cone screens", () => {
  let app;
  let page;
  const button = (name) => page.getByRole("button", { name });
  const headline = (text) => page.locator(".headline", { hasText: text }).textContent();
  beforeAll(async () => {
    const project = join(scratchFolder(), "beacon.slackscope");
    const files = ["timing.rpt", "cells.lib", "netlist.v", "parasitics.spef"];
    await slackscopeJson("import", project, ...files.map((name) => packageFile("assets/demo", `${name}.gz`)));
    ({ page } = app = await openApp({ project }));
  });
  afterAll(() => app?.close());

  it("tries a suggested swap, and recovers from a load on an unknown net", async () => {
    await app.goTo("What if");
    await button(/^Try /).first().click();
    expect(await headline(/^With /)).toMatch(/paths change by -\d.* MHz/);

    await page.getByRole("combobox", { name: "Instance or net" }).fill("nowhere");
    await page.getByLabel("Added load (fF)").fill("2");
    await button("Add load").click();
    await page.getByRole("alert").getByText("no net nowhere").waitFor();
    await button("Undo +2.0 fF on nowhere").click();
    expect(await headline(/^With /)).not.toContain("nowhere");
  });

  it("explains a generated cycle after one click, and draws its causal path", async () => {
    await app.goTo("Cone");
    await button("Generate a pattern").click();
    expect(await headline("needs")).toMatch(/needs \d,\d{3} ps through \d+ stages/);
    await page.getByText("The pattern is generated").waitFor();
    const drawn = await page
      .getByRole("img", { name: /^Cone of/ })
      .locator("text")
      .allTextContents();

    await page.getByRole("tab", { name: "Sensitivities" }).click();
    const { content } = await saved(page, () => button("Save Gates by sensitivity as CSV").click());
    const [mostSensitive] = `${content}`.split("\n")[1].split(",");
    expect(drawn).toContain(mostSensitive);
  });

  it("shows another causal path for the dies on which a glitch vanishes", async () => {
    await page.getByRole("tab", { name: /^Endpoints/ }).click();
    await page.getByRole("row", { name: /crc\/remainder_reg_21\/D/ }).click();
    await page.getByRole("tab", { name: "Causal path" }).click();
    const stages = () => page.getByRole("table", { name: /^Causal path to/ }).textContent();
    const nominal = await stages();
    await page
      .getByRole("table", { name: /^Alternatives/ })
      .getByRole("row", { name: /a glitch at \S+ vanishes/ })
      .first()
      .click();
    await expect.poll(stages).not.toBe(nominal);
    expect(app.faults).toEqual([]);
  });
});
