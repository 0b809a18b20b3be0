import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const venv = join(root, ".cache/venv");

export const PYTHON = join(venv, "bin/python");

/** Makes the Python environment that the peer tests share. */
export default function setup() {
  execFileSync("python3", ["-m", "venv", venv], { stdio: "inherit" });
  const requirements = join(root, "conformance/adapters/peers/requirements.txt");
  execFileSync(
    PYTHON,
    ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements],
    { stdio: "inherit" },
  );
}
