import type { SpwrRx } from "../../../../machines/spacewire-r/rx/variables.js";
import type { Vocabulary } from "../../contract/vocabulary.js";
import { packetChecks, receiverVocabulary } from "../../reliable/vocabulary.js";

export const vocabulary: Vocabulary<SpwrRx> = {
  checks: packetChecks(),
  corners: receiverVocabulary.corners,
  quantities: [
    ...receiverVocabulary.quantities,
    {
      name: "there is room for more than the window",
      of: ({ vars }, { packets = 0 }) =>
        vars.channel.flowControl && vars.room + Number(packets) > vars.window,
    },
    {
      name: "the packet lies in the window but above the MASN",
      of: ({ vars }, { packetType, sequence }) => {
        const ahead = (Number(sequence) - vars.expected) & 0xff;
        return packetType === "data" && vars.channel.flowControl && ahead >= vars.room && ahead < vars.window;
      },
    },
  ],
  counters: receiverVocabulary.counters,
  bounds: [...receiverVocabulary.bounds, "room"],
  variables: {
    ...receiverVocabulary.variables,
    dataSoFar: "whether Data has come",
    room: "the room for Data Packets",
    unread: "the unread SDUs",
    outstanding: "the outstanding packets",
  },
};
