import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

function findChromium() {
  const found =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
  if (!found) throw new Error("no chromium on PATH; install it, or set CHROMIUM to a browser's path");
  return found;
}

/** Gives a function that opens a file. The test fails if the page throws or asks for anything else. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  afterAll(() => browser?.close());
  return async (file, hash = "") => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("request", (request) => request.url().startsWith("file:") || troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(pathToFileURL(file) + hash);
    return page;
  };
}

export const HOSTILE =
  '=1+1<img src=x onerror="document.title=1"></script>|[a](http://b) @c \u001b[31m\u0000]]>';
