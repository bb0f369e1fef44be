import { expect, it, onTestFinished } from "vitest";
import { simulate } from "../../assets/demo/source/scenarios/simulate.ts";
import { hasBrowser, openApp } from "../support/browser.js";
import { hasSta } from "../support/opensta.js";
import { scratchFolder } from "../support/shared.js";

it.skipIf(!hasBrowser || !hasSta)("finds no cause in a slow-corner report and typical silicon", async () => {
  const { files } = await simulate("signoff-none", 1, scratchFolder(), { paths: 400, dies: 10 });
  const app = await openApp();
  onTestFinished(() => app.close());
  const { page } = app;
  await page.locator("input[type=file]").setInputFiles(files);
  await page.getByRole("button", { name: "Import", exact: true }).click();
  await page.getByRole("button", { name: "Find root causes", exact: true }).click();
  await page.getByRole("tab", { name: /^Causes/ }).waitFor();
  expect(await page.locator(".headline").textContent()).toMatch(/No cause: the gap is the corner/);
  expect(app.faults).toEqual([]);
});
