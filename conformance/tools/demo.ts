import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { paint, print } from "../cli/output.js";

const near = (file: string): string => relative(".", fileURLToPath(new URL(file, import.meta.url)));

function show(heading: string, fault: readonly string[], expectedExit: number): void {
  const args = [
    "test",
    "fop1",
    ...(fault.length ? ["--bail"] : []),
    "--out",
    "linkproof-report",
    "--",
    "node",
    near("../adapters/plain/main.js"),
    "fop1",
    ...fault,
  ];
  print(["", paint("bold", heading), paint("dim", `$ linkproof ${args.join(" ")}`), ""]);
  const { status } = spawnSync(process.execPath, [near("../cli/main.js"), ...args], { stdio: "inherit" });
  if (status !== expectedExit) process.exit(1);
}

show("1. A FOP-1 that conforms", [], 0);
show(
  "2. The same FOP-1 with one wrong next state, which shows only a step later",
  ["--fault", "fullAckStaysInRetransmit"],
  1,
);
