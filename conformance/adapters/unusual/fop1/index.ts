import type { Handler, Reply, Request } from "../../plain/adapter.js";
import { PROFILES } from "./profiles.js";
import { Station } from "./station.js";

export function createUnusualFop1(edition: "ecss" | "ccsds"): Handler {
  let station: Station | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") {
      return {
        protocol: 1,
        name: `unusual-fop1-${edition}`,
        version: "1",
        profile: PROFILES[edition],
      };
    }
    if (request.in === "reset") {
      station = new Station(edition, request);
      return { out: [] };
    }
    return station?.handle(request) ?? { error: "an input came before reset" };
  };
}
