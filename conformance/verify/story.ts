import type { Effect } from "../suites/contract/pairing.js";
import type { Move, System } from "./system.js";

/** One step of a message sequence. */
export interface Line {
  /** The end that acts, or that a lost packet was for: 0 is the sender. */
  readonly side: number;
  readonly kind: Move["kind"];
  /** The packet, or what else happens. */
  readonly label: string;
  /** The cells passed and the state that they lead to. */
  readonly cells: string;
  readonly results: readonly string[];
}

const VERBS = {
  accept: "accepts",
  confirm: "confirms",
  fail: "fails",
  receive: "holds",
  deliver: "delivers",
};

function lineOf(system: System, from: Int32Array, { side, kind, offer, parcel, reaction }: Move): Line {
  let room = system.links.inFlight - system.linkInto(from, 1 - side).length;
  const words = (effect: Effect): string => {
    if (effect.kind === "send")
      return `sends ${effect.parcel.label}${room-- > 0 ? "" : " (lost: link full)"}`;
    if (effect.kind === "restart") return "resets the channel";
    return "id" in effect ? `${VERBS[effect.kind]} ${effect.id}` : effect.text;
  };
  const isChange = reaction?.cells[0] && !reaction.cells[0].startsWith(`${reaction.state}/`);
  return {
    side,
    kind,
    label: kind === "cause" ? (offer?.label ?? "") : system.parcels.at(parcel).label,
    cells: `${reaction?.cells.join(" ") ?? ""}${isChange ? ` → ${reaction.state}` : ""}`,
    results: reaction?.effects.map(words) ?? [],
  };
}

/** The steps along these states, and then the move with this number out of the last. */
export function tell(system: System, path: readonly Int32Array[], lastMove?: number): Line[] {
  return path.flatMap((from, at) => {
    const next = path[at + 1];
    const found: Line[] = [];
    let count = 0;
    system.moves(from, (move) => {
      const fits = next
        ? !move.violation && next.every((word, place) => word === move.to[place])
        : count++ === lastMove;
      if (fits) found.push(lineOf(system, from, move));
    });
    return found.slice(0, 1);
  });
}
