import type { Pac } from "../../../../machines/telecommand/pac/variables.js";
import { FIRST_CONTROL_MAP } from "../../../../machines/telecommand/segment.js";
import type { Vocabulary } from "../../contract/vocabulary.js";

export const vocabulary: Vocabulary<Pac> = {
  checks: [
    {
      name: "a control segment has data",
      of: (_, { map, data }) => Number(map) >= FIRST_CONTROL_MAP && data !== "",
    },
    {
      name: "a control segment has other Sequence Flags than 11",
      of: (_, { map, position }) => Number(map) >= FIRST_CONTROL_MAP && position !== "unsegmented",
    },
  ],
  interference: {
    name: "another MAP has had a segment",
    of: ({ vars }, { map }) =>
      vars.others.length > 0 ||
      (vars.map ?? Number(map) % FIRST_CONTROL_MAP) !== Number(map) % FIRST_CONTROL_MAP,
  },
  variables: { data: "the partial unit", lockoutFlag: "the lockout flag" },
};
