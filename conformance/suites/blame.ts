import type { Message, Types } from "../../machines/table/table.js";
import type { Need, Observed } from "./contract/requirements.js";

/** Steps without which a requirement is not shown, though a fault in them need not break it. */
export function evidence<T extends Types>(...needs: readonly Need<T>[]): Need<T>[] {
  return needs.map((need) => ({ ...need, isEvidence: true }));
}

/** The outputs that the adapter gave in a step: none if it was not run, or if its reply cannot be read. */
export function outputsGiven({ reply }: Pick<Observed, "reply">): Message[] {
  try {
    const { out } = JSON.parse(reply ?? "{}") as { out?: unknown };
    return Array.isArray(out) ? out.filter((one) => typeof one?.type === "string") : [];
  } catch {
    return [];
  }
}
