import { join } from "node:path";
import { expect, test } from "vitest";
import { machineNames } from "../suites/registry.js";
import { HOSTILE, useBrowser } from "../testing/browser.js";
import { certify, linkproof, plain, saved, scratch } from "../testing/cli.js";

const open = useBrowser();

async function explorer(...reports) {
  const file = join(scratch(), "explorer.html");
  expect((await linkproof("explore", ...reports, "--out", file)).code).toBe(0);
  return file;
}

const send = (page, label) =>
  page.locator("#inputs").getByRole("button", { name: label, exact: true }).click();
const text = (page, id) => page.locator(`#${id}`).innerText();

test("inputs move the machine, steps can be taken back, and the URL restores the view", async () => {
  const file = await explorer();
  const page = await open(file);
  await page.click("summary");
  await page.fill("#set-t1Ms", "250");
  await page.press("#set-t1Ms", "Enter");
  for (const label of ["Initiate", "AD", "CLCW none, Retransmit"]) await send(page, label);
  expect(await text(page, "state")).toBe("S2 Retransmit without Wait");
  expect(await text(page, "trace")).toMatch(/transmit frameType=AD ns=0[\s\S]*S1\/E10[\s\S]*abort/);
  expect(await text(page, "variables")).toMatch(/T1 in 250 ms[\s\S]*sentQueue.*toBeRetransmitted=true/);
  await page.click("#back");
  await page.click("#show-diagram");

  const again = await open(file, new URL(page.url()).hash);
  expect(await text(again, "state")).toBe("S1 Active");
  expect(await again.locator("#diagram .current").textContent()).toContain("S1");
  await again.click("#forward");
  expect(await text(again, "state")).toContain("S2");
});

test("a cell can be chosen, and its shortest trace run, by keyboard alone", async () => {
  const page = await open(await explorer());
  const tabTo = async (selector) => {
    for (let count = 0; count < 15 && !(await page.locator(`${selector}:focus`).count()); count++)
      await page.keyboard.press("Tab");
  };
  await tabTo(".cell");
  for (const key of ["ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
  expect(await text(page, "cell")).toMatch(
    /S2\/E2[\s\S]*N\(R\) = V\(S\)[\s\S]*Remove acknowledged[\s\S]*7\.9\.2\.13[\s\S]*Initiate → AD/,
  );
  await tabTo("#load");
  await page.keyboard.press("Enter");
  expect(await page.locator(".taken").getAttribute("data-cell")).toBe("S2/E2");
});

test("every machine runs, and the PAC keeps its MAPs apart", async () => {
  const page = await open(await explorer());
  for (const machine of machineNames) {
    await page.selectOption("#machine", machine);
    await page.locator(".cell:not(.notApplicable)").last().click();
    await page.click("#load");
    expect([await text(page, "problem"), await page.locator(".chosen.taken").count()], machine).toEqual([
      "",
      1,
    ]);
  }
  await page.selectOption("#machine", "pac");
  for (const label of ["first on 0", "last on 1", "last on 0"]) await send(page, label);
  expect(await text(page, "trace")).toMatch(/map=1 .*lockout=true[\s\S]*deliver map=0/);
});

test("a finding can be walked through, built in or opened from a file", async () => {
  const { out, report } = await certify(
    ["farm1", "--bail"],
    plain("farm1", { faults: ["releaseEndsLockout"] }),
  );
  const page = await open(
    await explorer(saved("report.json", { ...report, implementation: { name: HOSTILE, version: "1" } })),
  );
  await page.selectOption("#story", "0");
  for (let step = 1; step < report.findings[0].trace.length; step++) await page.click("#forward");
  expect(await text(page, "trace")).toMatch(/The implementation gave: deliver/);
  expect(await text(page, "told")).toContain("<img src=x");

  await page.selectOption("#machine", "fop1");
  await page.setInputFiles("#file", join(out, report.findings[0].file));
  await expect.poll(() => text(page, "cell")).toContain("S3/E10");
});

test("a bad address, file or request is explained, and the page goes on", async () => {
  const page = await open(await explorer(), `#${encodeURIComponent('{"machine":"fop2"}')}`);
  expect(await text(page, "problem")).toContain('nearest valid name is "fop1"');
  await page.fill("#request", '{"in":"clcw","clcw":"01"}');
  await page.press("#request", "Enter");
  expect(await text(page, "problem")).toContain("four octets");
  await page.setInputFiles("#file", saved("other.json", { format: 2 }));
  await expect.poll(() => text(page, "problem")).toContain("later Linkproof");
  await send(page, "Initiate");
  expect(await text(page, "state")).toBe("S1 Active");
});
