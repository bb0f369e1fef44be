import { expect, it, onTestFinished } from "vitest";
import { hasBrowser, openApp } from "../support/browser.js";
import { FORMAT_4_REPORT, savedProject } from "../support/fixtures.js";

it.skipIf(!hasBrowser)("asks for an older project's report again, and takes it", async () => {
  const app = await openApp({ project: savedProject(4) });
  onTestFinished(() => app.close());
  const { page } = app;
  await app.goTo("Root causes");
  await page.getByText("An earlier version made this run.").waitFor();
  await app.goTo("Data");
  const notice = page.getByRole("main").getByText("did not keep clock paths");
  await notice.waitFor();

  await page.locator("input[type=file]").setInputFiles(FORMAT_4_REPORT);
  await page.getByRole("dialog").getByText("Updates timing.rpt").waitFor();
  await page.getByRole("dialog").getByText("which adds clock paths").waitFor();
  await page.getByRole("button", { name: /^Import into/ }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await page.getByRole("main").getByText("120 paths in ps").waitFor();
  expect(await notice.count()).toBe(0);
  expect(app.faults).toEqual([]);
});
