import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { hasBrowser, openApp } from "../support/browser.js";
import { slackscopeJson } from "../support/cli.js";
import { libraryFiles, reportText, SIGN_OFF, testerText, TYPICAL } from "../support/corner-designs.js";
import { writeFiles } from "../support/samples.js";

// The steps share one window, and follow on from one another as a user's would.
describe.skipIf(!hasBrowser)("corners in the app", () => {
  let app;
  let page;
  const choose = async (field, option) => {
    await page.getByRole("combobox", { name: field }).click();
    await page.getByRole("option", { name: option }).click();
  };
  afterAll(() => app?.close());

  beforeAll(async () => {
    const texts = {
      "timing.rpt": reportText(SIGN_OFF),
      "tester.csv": testerText([TYPICAL]),
      ...libraryFiles(SIGN_OFF, TYPICAL, { ...SIGN_OFF, voltageV: 1 }),
    };
    const files = writeFiles(texts);
    await slackscopeJson("import", files.project, ...Object.keys(texts).map((name) => files[name]));
    app = await openApp({ project: files.project });
    ({ page } = app);
  });

  it("names the report's library, and lets the user say", async () => {
    await page.getByText("timing.rpt was made with cells_ss_0p9v_125c").waitFor();
    await choose("Library of timing.rpt", /cells_ss_0p9v_125c/);
    await page.getByText("You say that timing.rpt was made with cells_ss_0p9v_125c").waitFor();
    expect(app.faults).toEqual([]);
  });

  it("correlates with the moved prediction, or as reported", async () => {
    await app.goTo("Correlation");
    await page.getByText(/Silicon is 0\.0 ps/).waitFor();
    await page.getByText(/The prediction is moved .* to tt, 1 V, 25 °C/).waitFor();
    await page.getByRole("button", { name: "Filter", exact: true }).click();
    await choose("Prediction", "As reported, not moved");
    await page.getByText("The mismatch includes the difference between the two.").waitFor();
    expect(app.faults).toEqual([]);
  });

  it("predicts between libraries, and says why not beyond them", async () => {
    const predictAt = async (voltage) => {
      await page.getByLabel("Voltage (V)").fill(voltage);
      await page.getByLabel("Temperature (°C)").fill("125");
      await page.getByRole("button", { name: "Predict", exact: true }).click();
    };
    await app.goTo("What if");
    await page.getByRole("tab", { name: "Another corner" }).click();
    await predictAt("0.95");
    await page.getByText(/to ss, 0.95 V, 125 °C by interpolating between 2 libraries/).waitFor();
    await predictAt("0.6");
    await page.getByText("No imported library reaches 0.6 V, 125 °C.").waitFor();
    expect(app.faults).toEqual([]);
  });
});
