import type { Requirements } from "../contract/claims.js";

export const requirements: Requirements = {
  checks: [
    { clause: "5.1", subject: "Every field, in commands and replies" },
    { clause: "5.1.4.4", subject: "Reply Address Length", events: ["E44", "E45", "E46"] },
    { clause: "5.1.7", subject: "Initiator Logical Address", events: ["E44", "E45", "E46"] },
    { clause: "5.1.8", subject: "Transaction Identifier", events: ["E44", "E45", "E46"] },
    {
      clause: "5.2",
      subject: "Header CRC and Data CRC, checked and made",
      events: ["E4", "E23", "E44", "E45"],
    },
    { clause: "5.3.1", subject: "Format of the write command", events: ["E10"] },
    { clause: "5.4.1", subject: "Format of the read command", events: ["E9"] },
    { clause: "5.5.1", subject: "Format of the read-modify-write command", events: ["E11"] },
    { clause: "5.7.1.1", subject: "The node acts as a target" },
    { clause: "5.8.2.1", subject: "Target only: replies are discarded", events: ["E2"] },
    { clause: "5.8.2.3", subject: "The declared write characteristics", events: ["E14", "E37"] },
    { clause: "5.8.2.4", subject: "The declared read characteristics", events: ["E14", "E39"] },
    { clause: "5.8.2.5", subject: "The declared read-modify-write characteristics", events: ["E14", "E41"] },
  ],
  untestable: {
    "It binds the initiator": [
      ...["5.3.3.2", "5.3.3.3", "5.3.3.9", "5.3.3.11", "5.3.3.12"],
      ...["5.4.3.2", "5.4.3.3", "5.4.3.9", "5.4.3.11", "5.4.3.12", "5.4.3.13"],
      ...["5.5.3.2", "5.5.3.3", "5.5.3.10", "5.5.3.12", "5.5.3.13", "5.5.3.14"],
      ...["5.7.1.2", "5.8.2.2"],
    ],
    "Routers use up the Target SpaceWire Address before the target sees it": ["5.1.1"],
    "Error information, and what the user application is told, do not show on the link": [
      "5.3.3.6.10a.1",
      "5.4.3.4.5b",
      "5.4.3.7",
    ],
  },
};
