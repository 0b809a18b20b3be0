import type { SpwrTx } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Vocabulary } from "../../contract/vocabulary.js";
import { packetChecks, senderVocabulary } from "../../reliable/vocabulary.js";

export const vocabulary: Vocabulary<SpwrTx> = {
  checks: packetChecks(),
  corners: senderVocabulary.corners,
  quantities: [
    ...senderVocabulary.quantities,
    {
      name: "the MASN is lower than the one before",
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
};
