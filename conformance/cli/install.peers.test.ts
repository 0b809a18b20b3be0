import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { mustRun, plain, ROOT, scratch } from "../testing/cli.js";

async function tarball() {
  const folder = scratch();
  const packed = await mustRun(
    ["npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", folder],
    { cwd: ROOT },
  );
  return join(folder, packed.trim().split("\n").at(-1));
}

test.each([
  ["npm pack", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s, the command and the library work", async (_, source) => {
  const cwd = scratch();
  writeFileSync(join(cwd, "package.json"), "{}");
  await mustRun(["npm", "install", await source()], { cwd });
  const linkproof = join(cwd, "node_modules/.bin/linkproof");
  expect(await mustRun([linkproof, "test", "farm1", "--", ...plain("farm1")], { cwd })).toContain("PASS");
  const script = 'import { fop1Machine } from "linkproof"; console.log(fop1Machine.id)';
  expect(await mustRun([process.execPath, "--input-type=module", "-e", script], { cwd })).toBe("fop1\n");
});
