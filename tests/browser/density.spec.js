// The density tool: every method through the workers, and long runs that stop and resume.

import { bounds, checkpointed, downloaded, expect, phase, test } from "./support.js";

/** Each is far nearer to its density than any bound here. */
const ABUNDANT = 0.24761962;
const COVERING = 0.103245;

const RUNS = [
  ["set=abundant&width=1e-6", ABUNDANT, 1e-6],
  ["set=abundant&method=partition&zpow=22&primes=500", ABUNDANT, 5e-3],
  ["set=abundant&method=box&y=30&z=1e6", ABUNDANT, 0.05],
  ["set=covering&width=3e-4", COVERING, 3e-4],
  ["set=covering&method=partition&zpow=20&primes=200", COVERING, 0.05],
];

async function expectAround(page, value, width) {
  const [lower, upper] = await bounds(page);
  expect(lower).toBeLessThan(value);
  expect(upper).toBeGreaterThan(value);
  expect(upper - lower).toBeLessThanOrEqual(width * 1.000001);
  return upper - lower;
}

for (const isolated of [false, true]) {
  test(`every method bounds its density${isolated ? ", isolated" : ""}`, async ({ page, open }) => {
    // A page uses one starter at most, so after this verdict the whole core answers.
    const url = await open("tool=check&n=1", { isolated });
    await phase(page);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolated);
    for (const [fields, value, width] of RUNS) {
      const last = await page.getByRole("status").textContent();
      await page.goto(`${url}#tool=density&${fields}`);
      await expect(page.getByRole("status")).not.toHaveText(last);
      await phase(page);
      await expectAround(page, value, width);
    }
  });
}

test("the settled digits are marked, beside every published bound", async ({ page, open }) => {
  await open("tool=density&set=abundant&width=1e-6");
  await phase(page);
  const [lower, upper] = await page.locator(".density-bound").allTextContents();
  const shared = lower.slice(
    0,
    [...lower].findIndex((digit, place) => digit !== upper[place]),
  );
  await expect(page.locator(".density-bound b")).toHaveText([shared, shared]);
  const names = ["Behrend 1933", "Wall et al. 1972", "Deléglise 1998", "Kobayashi 2010", "McNew and Setty 2026"];
  await expect(page.locator(".ladder button")).toHaveText(names);
  const plot = String((await downloaded(page, "SVG")).bytes);
  for (const name of names) expect(plot).toContain(name);
  await expect(page.getByText("narrower than the best published")).toHaveCount(0);

  await expect(page.locator(".ladder-bar[data-past-right]")).toHaveCount(3);
  await page.getByRole("button", { name: "Behrend" }).click();
  await expect(page.locator(".ladder-bar[data-past-right]")).toHaveCount(0);

  await page.getByRole("button", { name: "Narrow it to" }).click();
  await expect(page.getByRole("textbox", { name: "width" })).not.toHaveValue("1e-6");
  await phase(page);
  await expectAround(page, ABUNDANT, 1e-7);
});

test("other thresholds and odd numbers fall inside their published bounds", async ({ page, open }) => {
  await open("tool=density&set=abundant&width=1e-5&threshold=3");
  await phase(page);
  await expect(page.getByRole("status")).toContainText("σ(n)/n ≥ 3");
  const three = await bounds(page);
  expect([three[0] > 0.0186, three[1] < 0.0214614]).toEqual([true, true]);

  await page.getByRole("button", { name: "Odd abundant" }).click();
  await expect(page.getByRole("status")).toContainText("odd abundant numbers");
  await phase(page);
  const odd = await bounds(page);
  expect([odd[0] > 0.002042, odd[1] < 0.002071]).toEqual([true, true]);
  await expect(page.getByText("narrower than the best published")).toBeVisible();
});

for (const [set, width] of [
  ["abundant", "1e-12"],
  ["covering", "1e-9"],
]) {
  test(`a long ${set} run stops with its bounds, and resumes after a reload`, async ({ page, open }) => {
    await open(`tool=density&set=${set}&width=${width}`);
    const widthNow = async () => (await bounds(page)).reduce((lower, upper) => upper - lower);
    await expect.poll(widthNow).toBeLessThan(1e-3);
    await checkpointed(page);
    const running = await widthNow();
    await page.getByRole("button", { name: "Stop" }).click();
    await phase(page, "stopped");
    const stopped = await widthNow();
    expect(stopped).toBeLessThanOrEqual(running);

    await page.getByRole("button", { name: "Keep going" }).click();
    await expect(page.getByText("Going on from saved work.")).toBeVisible();
    expect(await widthNow()).toBeLessThanOrEqual(stopped);

    await page.reload();
    await expect(page.getByText("Going on from saved work.")).toBeVisible();
    await expect.poll(widthNow).toBeLessThanOrEqual(stopped);
  });
}

test("a run by time alone can be given its time again", async ({ page, open }) => {
  // Saved work gives the short runs a bound to start from, however little they get done.
  await open("tool=density&set=abundant&time=1e6");
  await bounds(page);
  const tool = page.locator("coverlab-density");
  const early = await tool.evaluateHandle(({ job }) => job.files.checkpoint);
  await expect.poll(() => tool.evaluate(({ job }, early) => job.files.checkpoint !== early, early)).toBe(true);
  await page.getByRole("button", { name: "Stop" }).click();
  await page.locator("[name=time]").fill("0.3");
  await page.locator("[name=time]").press("Enter");
  await phase(page, "stopped");
  const before = await bounds(page);
  await page.getByRole("button", { name: "Keep going" }).click();
  await phase(page, "stopped");
  const after = await bounds(page);
  expect([after[0] >= before[0], after[1] <= before[1], after[0] < after[1]]).toEqual([true, true, true]);
});

test("a run whose time is up before its first bound says so", async ({ page, open }) => {
  for (const tool of ["density&set=abundant", "distribution"]) {
    await open(`tool=${tool}&time=0`);
    await phase(page, "stopped");
    await expect(page.getByRole("status")).toHaveText("Stopped before the first bound. It needs more time.");
    await expect(page.locator(".result")).not.toContainText(/1\.0|proved/);
    await expect(page.getByRole("button", { name: "Keep going" })).toBeVisible();
  }
});

test("the covering density shows its gap, and has a certificate that passes", async ({ page, open }) => {
  await open("tool=density&set=covering&width=3e-4");
  await phase(page);
  const [lower] = await page.locator(".density-bound").allTextContents();
  await page.getByRole("button", { name: "Audit it now" }).click();
  await expect(page.locator(".audit-finding[data-valid=true]")).toContainText(lower);

  const heaviest = page.getByRole("group", { name: "Undecided numbers" }).getByRole("link").first();
  const n = (await heaviest.innerText()).replaceAll(",", "");
  await heaviest.click();
  await expect(page.getByRole("textbox", { name: "Number" })).toHaveValue(n);
});

test("a stopped covering run can still be certified", async ({ page, open }) => {
  await open("tool=density&set=covering&width=1e-9");
  await bounds(page);
  await checkpointed(page);
  await page.getByRole("button", { name: "Stop" }).click();
  await phase(page, "stopped");
  const [lower, upper] = await bounds(page);
  await page.getByRole("button", { name: "Make a certificate" }).click();
  await page.getByRole("button", { name: "Audit it now" }).click();
  const proved = (await page.locator(".audit-finding[data-valid=true]").innerText()).match(/0\.\d+/g).map(Number);
  expect(proved[1] - proved[0]).toBeLessThanOrEqual((upper - lower) * 1.000001);
});

test("a bad parameter is named", async ({ page, open }) => {
  await open("tool=density&set=abundant&method=partition&zpow=9999");
  await expect(page.getByRole("alert")).toContainText("zpow");
  await expect(page.getByRole("textbox", { name: "zpow" })).toHaveAttribute("aria-invalid", "true");
});
