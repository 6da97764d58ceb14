// Certificates, from the tool that makes them to the tool that replays them.

import { downloaded, expect, phase, test } from "./support.js";

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.locator(".drop-zone").dispatchEvent("drop", { dataTransfer });
}

test("a certificate from check passes, and a damaged one does not", async ({ page, open }) => {
  const [status, claim] = [page.getByRole("status"), page.locator(".audit-claim")];
  await open("tool=check&n=9100");
  const { name, bytes } = await downloaded(page, "Certificate");
  await page.getByRole("link", { name: "Audit", exact: true }).click();
  await drop(page, name, bytes);
  await expect(claim).toHaveText("It proves that 9100 is not a covering number.");
  await expect(status).toHaveText("The certificate is valid");

  const altered = Buffer.from(bytes);
  altered[altered.length >> 1] ^= 4;
  const damaged = { "cut.cert": bytes.subarray(0, -7), "altered.cert": altered, "<b>empty.cert": Buffer.alloc(0) };
  for (const [name, buffer] of Object.entries(damaged)) {
    await page.locator("input[type=file]").setInputFiles({ name, buffer, mimeType: "application/octet-stream" });
    await expect(page.locator(".facts")).toContainText(name);
    await expect(status).toHaveText("The certificate is rejected");
    await expect(claim).toHaveText(/^[A-Z].{10}/);
    await expect(page.getByText("See the result")).toHaveCount(0);
  }

  // The link cannot hold the file, and must not pass off an example as its audit.
  await page.reload();
  await phase(page, "idle");
  await expect(status).toBeEmpty();
});

test("the examples make their own certificates", async ({ page, open }) => {
  await open("tool=audit&n=80");
  await expect(page.locator(".audit-claim")).toHaveText("It proves that 80 is a primitive covering number.");
  await page.getByRole("button", { name: "7700, damaged" }).click();
  await expect(page.getByRole("status")).toHaveText("The certificate is rejected");
  await page.getByRole("textbox").fill("2^");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("Column");
});
