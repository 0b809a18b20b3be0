import { fileURLToPath } from "node:url";
import { describePeer } from "../testing/describe-peer.js";

describePeer("Yamcs", {
  directory: fileURLToPath(new URL(".", import.meta.url)),
  build: ["mvn", "--batch-mode", "--quiet", "package"],
  adapter: ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", "target/adapter.jar"],
});
