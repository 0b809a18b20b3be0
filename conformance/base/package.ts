import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A file that comes with Linkproof. The command line is bundled, so no module can tell from its own place where that is. */
export function packagedFile(...path: readonly string[]): string {
  const root = dirname(createRequire(import.meta.url).resolve("linkproof/package.json"));
  return readFileSync(join(root, ...path), "utf8");
}
