export const SCREENS = [
  "Data",
  "Correlation",
  "Paths",
  "Root causes",
  "Monitors",
  "Speedpaths",
  "What if",
  "Cone",
  "Report",
];

/** Waits until nothing has been loading or running for a moment. */
export function settled(page) {
  return page.waitForFunction(() => {
    if (document.querySelector(".mantine-Loader-root")) window.quietSince = undefined;
    else window.quietSince ??= performance.now();
    if (!(performance.now() - window.quietSince > 150)) return false;
    window.quietSince = undefined;
    return true;
  });
}

/** Opens a screen, and calls `look` on it and then on each of its other tabs. */
export async function visit({ page, goTo }, screen, look) {
  await goTo(screen);
  await settled(page);
  // These screens run nothing until they are asked to.
  const start = page.getByRole("button", {
    name: /^(Select|Learn|Generate a pattern for the slowest testable path)$/,
  });
  if ((await start.count()) > 0 && (await page.locator(".headline").count()) === 0) {
    await start.click();
    await settled(page);
  }
  await look();
  for (const tab of (await page.getByRole("tab").all()).slice(1)) {
    await tab.click();
    await settled(page);
    await look();
  }
}
