import type { SpwrTx } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Vocabulary } from "../../contract/vocabulary.js";
import { packetChecks, senderVocabulary } from "../../reliable/vocabulary.js";

export const vocabulary: Vocabulary<SpwrTx> = {
  checks: packetChecks("4.4.4.2"),
  corners: senderVocabulary.corners,
  quantities: [
    ...senderVocabulary.quantities,
    {
      name: "the MASN is lower than the one before",
      clause: "4.4.4.6",
      of: ({ vars }, { masn }) =>
        masn === undefined ? undefined : ((Number(masn) - vars.masn) & 0xff) > 128,
    },
    {
      name: "the number of octets beyond the longest SDU",
      of: ({ vars }, { type, data }) =>
        type === "send" ? String(data).length / 2 - vars.channel.maxSduLength : undefined,
    },
  ],
  bounds: senderVocabulary.bounds,
  variables: { ...senderVocabulary.variables, masn: "the MASN", closePending: "the pending Close directive" },
  actions: {
    "Record MASN": "4.4.4.6",
    "Segment the SDU": "4.4.2",
    "Restart Heartbeat timer": "4.4.4.7",
    Retransmit: "4.4.4.5",
  },
  fields: { flags: "4.4.2" },
};
