import { lengthOf, slice } from "../../../../machines/octets/hex.js";
import type { Pac, PacVariables } from "../../../../machines/telecommand/pac/variables.js";
import {
  encodeSegment,
  FIRST_CONTROL_MAP,
  type TcSegment,
} from "../../../../machines/telecommand/segment.js";
import { includes } from "../../../profile/parameters.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass, Turn } from "../../contract/generation.js";
import { payload } from "../../payloads.js";
import { upTo } from "../../scripts.js";
import { longestData } from "../frames.js";

type Vars = Readonly<PacVariables>;
type Position = TcSegment["position"];

/** The standard sets no limit; this is the longest Space Packet. */
const USUAL_LONGEST_UNIT = 65_542;

export function mapsOf(profile: Profile): number[] {
  return upTo(FIRST_CONTROL_MAP).filter((map) => includes(profile.parameters.map ?? [map], map));
}

export function unitOn(vars: Vars, map: number): string {
  return (vars.map === map ? vars : vars.others.find((other) => other.map === map))?.data ?? "";
}

export function longestUnit(profile: Profile): number {
  return profile.limits.maxUnitLength ?? USUAL_LONGEST_UNIT;
}

export function classes(profile: Profile): InputClass<Pac>[] {
  const maps = mapsOf(profile);
  const most = longestData(profile) - 1;
  const dataFor = (position: Position, held: number, turn: Turn, length: number): string => {
    const { serial } = turn;
    const unit = profile.payloads?.[position === "unsegmented" ? serial % profile.payloads.length : 0];
    const room = longestUnit(profile) - held - (position === "first" || position === "continuing" ? 1 : 0);
    if (!unit) return payload(profile, turn, length, Math.min(most, room)) ?? "";
    // Pieces of the profile's own payload, so that what is reassembled can be parsed.
    const piece = {
      unsegmented: unit,
      first: slice(unit, 0, 1),
      continuing: slice(unit, held, Math.min(held + 1, lengthOf(unit) - 1)),
      last: slice(unit, held),
    };
    return lengthOf(piece[position]) <= most ? piece[position] : "";
  };
  const all = (
    name: string,
    tags: readonly string[],
    share: number,
    mapOf: (vars: Vars) => number | undefined,
  ): InputClass<Pac>[] => {
    const make = (
      label: string,
      ownTags: readonly string[],
      weight: number,
      position: Position,
      control?: string,
      length?: number,
    ): InputClass<Pac> => ({
      label: `${label} ${name}`,
      tags: ownTags,
      weight: weight * share,
      make: ({ vars }, turn) => {
        const map = mapOf(vars);
        if (map === undefined) return undefined;
        if (control !== undefined)
          return {
            type: "segment",
            segment: encodeSegment({ position, map: map + FIRST_CONTROL_MAP, data: control }),
          };
        const data = dataFor(
          position,
          position === "first" || position === "unsegmented" ? 0 : lengthOf(unitOn(vars, map)),
          turn,
          length ?? 2 + (turn.pick % 9),
        );
        return data ? { type: "segment", segment: encodeSegment({ position, map, data }) } : undefined;
      },
    });
    const positions = ["unsegmented", "first", "continuing", "last"] as const;
    const sweep = name === "here" ? ["sweep"] : [];
    return [
      ...positions.map((position) => make(position, tags, 2, position)),
      make("MAP reset", tags, 3, "unsegmented", ""),
      make("control with data", tags, 0.3, "unsegmented", "00"),
      ...positions.slice(1).map((position) => make(`control flagged ${position}`, sweep, 0.1, position, "")),
      ...(name === "here" ? positions : []).flatMap((position) =>
        [1, 255, 256, most].map((length, at) =>
          make(`${position} of size ${at + 1}`, sweep, 0.1, position, undefined, length),
        ),
      ),
    ];
  };
  return [
    ...maps.flatMap((map, at) =>
      all(`on ${map}`, at < 2 ? ["core", `map ${map}`] : [`map ${map}`], 0.05, () => map),
    ),
    ...all("here", [], 2, (vars) => vars.map ?? maps[0]),
    ...all("elsewhere", [], 1, (vars) => vars.others[0]?.map),
  ];
}
