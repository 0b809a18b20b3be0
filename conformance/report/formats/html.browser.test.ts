import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOSTILE, useBrowser } from "../../testing/browser.js";
import { certify, plain, twisted } from "../../testing/cli.js";

const open = useBrowser();

test("the report has its sections in order, marks cells in words, and draws each finding", async () => {
  const { out } = await certify(
    ["farm1"],
    plain("farm1", { faults: ["positiveEdgeIncluded"], profile: { without: ["E6"] } }),
  );
  const page = await open(join(out, "report.html"));
  expect((await page.locator("h2").allTextContents()).join()).toMatch(
    /^The table at a glance.*tested.*PICS.*Findings.*Compliance matrix.*State table$/,
  );
  const glance = await page.locator(".glance").boundingBox();
  expect(glance.y + glance.height).toBeLessThan(768);
  expect(await page.locator(".verdict").innerText()).toMatch(/FAIL[\s\S]*Scope: standard level.*without E6/);
  expect(await page.locator(".glance td.fail").count()).toBe(2);
  await page.click('.faults a:text("S2/E5")');
  expect(await page.locator("td:has(:target)").getAttribute("data-cell")).toBe("S2/E5");
  await page.click('[data-cell="S2/E5"] a');
  expect(await page.locator(":target .sequence").isVisible()).toBe(true);
  const lost = await page.evaluate(() =>
    [...document.querySelectorAll('a[href^="#"]')]
      .map(({ hash }) => hash)
      .filter((hash) => !document.getElementById(hash.slice(1))),
  );
  expect(lost).toEqual([]);
  expect(await page.locator("#profile").innerText()).toMatch(/The Wait flag stays set.*6\.3\.11/);
  const marks = { "S1/E1": "passed", "S1/E5": "failed", "S1/E6": "untested", "S2/E1": "Not applicable" };
  for (const [cell, word] of Object.entries(marks))
    expect(await page.locator(`[data-cell="${cell}"]`).innerText()).toContain(word);
  await page.click('[data-cell="S1/E5"] a');
  const finding = page.locator("article:target");
  expect(await finding.locator(".sequence mark").allInnerTexts()).toEqual(["▸lockout=0", "▸retransmit=1"]);
  expect(await finding.innerText()).toMatch(/Clause 7\.2\.3\.8\.1[\s\S]*frameType=AD[\s\S]*linkproof replay/);
  expect(await page.locator(".matrix tr", { hasText: "7.2.3.8.1" }).innerText()).toContain("not compliant");
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  expect((await page.pdf({ preferCSSPageSize: true })).length).toBeGreaterThan(20_000);
});

test("an adapter's text stays text, in the page and in the XML", async () => {
  const text = JSON.stringify(HOSTILE);
  const twist = `(request, reply) => request.in === "hello" ? { ...reply, name: ${text} } : request.free ? (console.error(${text}), { error: ${text} }) : reply`;
  const { out } = await certify(["farm1", "--level", "smoke"], twisted("farm1", twist));
  const page = await open(join(out, "report.html"));
  expect(await page.locator("img, script").count()).toBe(0);
  expect(await page.locator("h1").innerText()).toContain("<img src=x");
  const counts = await page.evaluate(
    (xml) => {
      const parsed = new DOMParser().parseFromString(xml, "text/xml");
      return ["parsererror", "img", "testcase", "failure"].map(
        (tag) => parsed.getElementsByTagName(tag).length,
      );
    },
    readFileSync(join(out, "junit.xml"), "utf8"),
  );
  expect(counts).toEqual([0, 0, 33, 3]);
});
