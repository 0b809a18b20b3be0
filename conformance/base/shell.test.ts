import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { localCommand, quoted } from "./shell.js";

test.each(["plain", "two words", "it's", '"', "$HOME `id`", "a\\b", "*", ""])("sh reads %j back", (word) => {
  const printed = execFileSync("sh", ["-c", `printf %s ${quoted(word, "linux")}`], { encoding: "utf8" });
  expect(printed).toBe(word);
});

test.each([
  ["C:\\tools\\adapter.cmd", "C:\\tools\\adapter.cmd"],
  ["C:\\Program Files\\x.bat", '"C:\\Program Files\\x.bat"'],
  ["it's", `"it's"`],
  ["a&b", '"a&b"'],
  ['say "x"', '"say ""x"""'],
  ["my folder\\", '"my folder\\\\"'],
])("on Windows %s is written %s", (word, written) => {
  expect(quoted(word, "win32")).toBe(written);
});

test("a starter's command names programs as Windows does", () => {
  expect(localCommand("./adapter", "win32")).toBe(".\\adapter");
  expect(localCommand("python3 main.py", "win32")).toBe("python main.py");
  expect(localCommand("./adapter", "linux")).toBe("./adapter");
});
