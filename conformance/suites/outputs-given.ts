import type { Message } from "../../machines/table/table.js";
import type { Observed } from "./contract/requirements.js";

/** The outputs that the adapter gave in a step: none if it was not run, or if its reply cannot be read. */
export function outputsGiven({ reply }: Pick<Observed, "reply">): Message[] {
  try {
    const { out } = JSON.parse(reply ?? "{}") as { out?: unknown };
    return Array.isArray(out) ? out.filter((one) => typeof one?.type === "string") : [];
  } catch {
    return [];
  }
}
