// The census, r(n), and the two tools beside it.

import { checkpointed, downloaded, expect, phase, test } from "./support.js";

const UP_TO_10000 = [12, 80, 90, 210, 280, 378, 448, 1386, 1650, 2200, 2464, 5346, 9750];

for (const isolated of [false, true]) {
  test(`the census lists and exports Table 2${isolated ? ", isolated" : ""}`, async ({ page, open }) => {
    await open("tool=primitives&up-to=1e4", { isolated });
    await phase(page);
    await expect(page.getByRole("status")).toHaveText("There are 13 primitive covering numbers up to 10000");
    await expect(page.getByRole("table").getByRole("link")).toHaveText(UP_TO_10000.map(String));
    await expect(page.getByRole("row").nth(1)).toContainText(/2\^2 · 3\s*Construction/);
    const [lower, upper] = (await page.locator(".facts").innerText()).match(/0\.\d+/g).map(Number);
    const sum = UP_TO_10000.reduce((sum, n) => sum + 1 / n, 0);
    expect([lower < sum, sum < upper]).toEqual([true, true]);

    const bFile = await downloaded(page, "OEIS b-file");
    expect(String(bFile.bytes)).toContain(UP_TO_10000.map((n, place) => `${place + 1} ${n}\n`).join(""));
    expect(String((await downloaded(page, "CSV")).bytes)).toMatch(/^n,factors,status,method\n12,2\^2\*3,primitive,/);

    await page.getByRole("button", { name: "Not covering" }).click();
    await page.getByRole("link", { name: "7700" }).click();
    await expect(page.getByRole("status")).toHaveText("7700 is not a covering number");
  });
}

test("a long census fills in, stops, and goes on after a reload", async ({ page, open }) => {
  await open("tool=primitives&up-to=1e9");
  const found = async () => Number((await page.getByRole("status").innerText()).match(/at least (\d+)/)?.[1] ?? 0);
  await checkpointed(page);
  await expect.poll(found).toBeGreaterThan(94);
  await expect(page.getByRole("table").getByRole("link").first()).toHaveText("12");
  await page.getByRole("button", { name: "Stop" }).click();
  await phase(page, "stopped");
  const before = await found();
  await page.getByRole("button", { name: "Unknown" }).click();
  await expect(page.getByRole("columnheader", { name: "Standing" })).toBeVisible();

  await page.reload();
  await expect(page.getByText("Going on from saved work.")).toBeVisible();
  await expect.poll(found).toBeGreaterThanOrEqual(before);
});

test("no odd number up to 7·10^15 is covering, and its certificate passes an audit", async ({ page, open }) => {
  const claim = /no odd number up to 7,000,000,000,000,000 is a covering number/i;
  await open("tool=primitives&up-to=100");
  await page.getByRole("button", { name: "Odd, to" }).click();
  await expect(page.getByRole("status")).toHaveText(claim);
  await expect(page.getByRole("button", { name: "Erdős–Selfridge problem" })).toBeVisible();
  await expect(page.getByText("at least 9 different primes")).toBeVisible();
  await page.getByRole("button", { name: "Make a certificate" }).click();
  const { name, bytes } = await downloaded(page, /^Certificate/);
  await page.getByRole("link", { name: "Audit", exact: true }).click();
  await page.locator("input[type=file]").setInputFiles({ name, buffer: bytes, mimeType: "application/octet-stream" });
  await expect(page.locator(".audit-claim")).toHaveText(claim);
  await expect(page.getByRole("link", { name: "The census up to" })).toHaveAttribute("href", /odd=true/);
});

test("an odd census that cannot finish claims only what it has settled", async ({ page, open }) => {
  await open("tool=primitives&up-to=1e30&odd=true");
  await phase(page, "stopped");
  const least = BigInt((await page.getByRole("table").getByRole("link").first().innerText()).replaceAll(",", ""));
  await expect(page.getByRole("status")).toContainText(`No odd number up to ${(least - 1n).toLocaleString("en")} is`);
});

test("the certificate of a table holds the table", async ({ page, open }) => {
  await open("tool=primitives&up-to=1e4");
  await page.getByRole("button", { name: "Make a certificate" }).click();
  const { name, bytes } = await downloaded(page, /^Certificate/);
  await page.getByRole("link", { name: "Audit", exact: true }).click();
  await page.locator("input[type=file]").setInputFiles({ name, buffer: bytes, mimeType: "application/octet-stream" });
  await expect(page.getByRole("group", { name: "The table" })).toHaveText(UP_TO_10000.join(", "));
});

test("coverage gives r(n), its system, and a certificate that passes", async ({ page, open }) => {
  await open("tool=coverage&n=140");
  await expect(page.getByRole("status")).toHaveText("r(140) = 135");
  await expect(page.locator(".facts")).toContainText("55/28");
  await expect(page.locator("coverlab-system").getByRole("img")).toBeVisible();
  await page.getByRole("button", { name: "Audit it now" }).click();
  await expect(page.getByText(/certificate is valid.*r\(140\) = 135/)).toBeVisible();

  await page.getByRole("textbox", { name: "Number" }).fill("18");
  await expect(page.getByRole("status")).toHaveText("r(18) = 17");
  await expect(page.getByText("just one residue is missed")).toBeVisible();
  await expect(page.getByText("certificate is valid")).toHaveCount(0);
});

test("coverage that runs out of time gives both bounds", async ({ page, open }) => {
  await open("tool=coverage&n=3^3*5^2*7*11*13&time=0");
  await phase(page, "stopped");
  await expect(page.getByRole("status")).toHaveText(/r\(675,675\) is between [\d,]+ and [\d,]+/);
  await expect(page.getByRole("button", { name: "Certificate" })).toHaveCount(0);
});

test("almost-covering numbers are listed, and the conjecture is tested", async ({ page, open }) => {
  await open("tool=almost-numbers&up-to=20");
  await phase(page);
  await expect(page.locator(".number-list li")).toHaveText(["1", "2", "4", "6", "8", "16", "18"]);
  await page.getByRole("link", { name: "Conjecture" }).click();
  await expect(page.getByRole("status")).toHaveText("The conjecture holds for all mn up to 1000");
});
