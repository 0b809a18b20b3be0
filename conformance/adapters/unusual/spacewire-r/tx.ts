import type { Handler } from "../../plain/adapter.js";
import { EXACT } from "./clock.js";
import { createHandler, type Host, type Manner, type Product, type Tep } from "./host.js";
import { type TransmitChoices, TransmitTep } from "./transmit-tep.js";

const POLL_MS: number = 7;
const EARLY_MS: number = 2;

const PROMPT_CHOICES: TransmitChoices = {
  // 4.4.2: segments only have to fit, so the short one may lead.
  firstSegment: "remainder",
  blockingSend: false,
  // 4.4.2: the length check is not tied to a state.
  checksLengthBeforeState: true,
  // 4.4.3.3: after an early Close, the Ack leads straight to CLOSING.
  earlyCloseSkipsOpen: true,
  // 4.4.4.6: the paragraph that stands in for that of 4.4.4.4 tests the MASN alone.
  masnReplacesWindow: true,
  recordsMasnOfDiscardedAck: false,
  // 4.4.4.5: Transfer Failure is owed only where a Data Packet ran out of retries.
  failsEveryPendingSdu: false,
  // 4.4.3.4: nothing purges an accepted SDU, so an untouched one goes out in the next OPEN.
  keepsUnsentSdus: true,
  // 4.4.4.5: one Ack stops one timer, here the oldest Heartbeat's.
  ackCancelsEveryHeartbeat: false,
  // 4.4.4.2 with 4.5.3.6: a Heartbeat not numbered 0 has an unexpected Header value.
  echoesAnyHeartbeatNumber: false,
};

const POLLING_CHOICES: TransmitChoices = {
  // 4.4.2: nothing asks for the fewest segments.
  firstSegment: "oneOctet",
  // 3.1: the form of the primitives is left to the implementation.
  blockingSend: true,
  checksLengthBeforeState: false,
  // 4.4.3.3: the Ack leads to OPEN, where the held Close is then obeyed.
  earlyCloseSkipsOpen: false,
  masnReplacesWindow: false,
  // 4.4.4.6: every Data Ack has its MASN recorded, whatever 4.4.4.5 then does with it.
  recordsMasnOfDiscardedAck: true,
  // Table 3-3: Transfer Failure fits any unconfirmed SDU, sent or not, after a Close too.
  failsEveryPendingSdu: true,
  keepsUnsentSdus: false,
  // 4.4.4.4: Heartbeats all bear number 0, so an Ack matches each of them.
  ackCancelsEveryHeartbeat: true,
  // 4.4.4.7 (2): the Ack copies whatever number came.
  echoesAnyHeartbeatNumber: true,
};

function pollAtOrAfter(time: number): number {
  return Math.ceil(time / POLL_MS) * POLL_MS;
}

const PRODUCTS: Record<Manner, Product> = {
  prompt: {
    name: "unusual-spwr-tx-prompt",
    profile: {
      with: ["prefix", "secondaryHeader", "controlTimer", "keptSdus"],
    },
    pace: EXACT,
    outputOrder: ["packet", "channel", "response"],
    create: (host: Host): Tep => new TransmitTep(host, PROMPT_CHOICES),
  },
  polling: {
    name: "unusual-spwr-tx-polling",
    profile: {
      responseMs: POLL_MS,
      timerToleranceMs: EARLY_MS,
      with: ["blockingSend", "prefix"],
      limits: { maxPendingSdus: 3 },
      // 5.2: a mission picks its own window and retry count; 2.3: k need be no power of two.
      parameters: {
        window: [1, 3, 5, 127],
        maxRetries: [0, 2, 5],
      },
    },
    // 4.4.1, Note: a cyclic task will do; its timers run as short as the profile allows.
    pace: {
      inputAt: (now: number): number => pollAtOrAfter(now + 1),
      expiryAt: (now: number, ms: number): number => pollAtOrAfter(now + Math.max(1, ms - EARLY_MS)),
    },
    outputOrder: ["response", "channel", "packet"],
    create: (host: Host): Tep => new TransmitTep(host, POLLING_CHOICES),
  },
};

export function createUnusualSpwrTx(manner: Manner): Handler {
  return createHandler(PRODUCTS[manner]);
}
