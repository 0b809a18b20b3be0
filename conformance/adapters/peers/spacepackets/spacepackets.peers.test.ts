import { fileURLToPath } from "node:url";
import { PYTHON } from "../../../testing/python.js";
import { describePeer } from "../testing/describe-peer.js";

describePeer("spacepackets", {
  directory: fileURLToPath(new URL(".", import.meta.url)),
  build: [PYTHON, "-m", "compileall", "-q", "."],
  adapter: [PYTHON, "adapter.py"],
});
