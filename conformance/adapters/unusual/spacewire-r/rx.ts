import type { Handler } from "../../plain/adapter.js";
import { EXACT } from "./clock.js";
import { createHandler, type Host, type Manner, type Product, type Tep } from "./host.js";
import { type ReceiveChoices, ReceiveTep } from "./receive-tep.js";

const RESPONSE_MS: number = 3;
const SLOW_PERCENT: number = 1;

const PROMPT_CHOICES: ReceiveChoices = {
  deliversOnRead: false,
  // 4.2.1.2 b: a Close Command also leads from ENABLED to CLOSING; 4.5.2.3 rules out its Ack.
  obeysCloseInEnabled: true,
  misnumberedCommandClosesAnyState: false,
  // 4.5.2.4: a repeated Open is fatal once Data was received, accepted or not.
  discardedDataCountsAsReceived: true,
  managesOwnRoom: false,
  idleRefillMs: 0,
  // 4.5.3.7 pins only the Sequence Number, and 4.5.3.5 wants the MASN in the present window.
  refreshesRetransmittedMasn: true,
  // 4.5.4 is silent on interlaced SDUs, which 4.4.2 forbids only the sender to make.
  standAloneSparesPartialSdu: true,
  // 4.4.2 gives the length check to the sender, and 4.5.4 has none.
  deliversOverlongSdu: true,
  // 4.4.4.4, 4.5.3.6: Heartbeats all bear number 0, so an Ack matches each of them.
  ackCancelsEveryHeartbeat: true,
  // 4.5.3.6 (1): the Ack copies whatever number came.
  echoesAnyHeartbeatNumber: true,
};

const POLLING_CHOICES: ReceiveChoices = {
  // 3.1: the form of the primitives is left to the implementation.
  deliversOnRead: true,
  obeysCloseInEnabled: false,
  // 4.5.3.4 (2), last item: it names no state, so it holds in ENABLED and CLOSING too.
  misnumberedCommandClosesAnyState: true,
  // 4.5.2.4: a discarded Data Packet is taken as never received.
  discardedDataCountsAsReceived: false,
  // 4.5.3.5: how much the Receive TEP can accept is its own affair.
  managesOwnRoom: true,
  // 4.5.3.5: the MASN may change with no input to cause it.
  idleRefillMs: 1370,
  // 4.5.3.5: a retransmission is the same Packet, though its MASN be stale.
  refreshesRetransmittedMasn: false,
  standAloneSparesPartialSdu: false,
  // 3.3.2.1: a longer unit is no SDU of this channel, though its Packets are acknowledged.
  deliversOverlongSdu: false,
  // 4.5.3.7: one Ack stops one timer, here the oldest Heartbeat's.
  ackCancelsEveryHeartbeat: false,
  // 4.5.3.2 with 4.4.4.4: a Heartbeat not numbered 0 has an unexpected Header value.
  echoesAnyHeartbeatNumber: false,
};

function slowExpiry(now: number, ms: number): number {
  const drift: number = Math.floor((ms * SLOW_PERCENT) / 100);
  return now + ms + drift + RESPONSE_MS;
}

const PRODUCTS: Record<Manner, Product> = {
  prompt: {
    name: "unusual-spwr-rx-prompt",
    profile: {
      with: ["prefix", "secondaryHeader"],
    },
    pace: EXACT,
    outputOrder: ["deliver", "channel", "packet"],
    create: (host: Host): Tep => new ReceiveTep(host, PROMPT_CHOICES),
  },
  polling: {
    name: "unusual-spwr-rx-polling",
    profile: {
      responseMs: RESPONSE_MS,
      timerTolerancePercent: SLOW_PERCENT,
      with: ["read", "secondaryHeader"],
      // Table 3-1: only the sending application has a Close directive.
      without: ["close", "credit"],
    },
    // 4.5.1, Note: no approach is prescribed; this one is always as late as the profile allows.
    pace: {
      inputAt: (now: number): number => now + RESPONSE_MS,
      expiryAt: slowExpiry,
    },
    outputOrder: ["packet", "channel", "deliver"],
    create: (host: Host): Tep => new ReceiveTep(host, POLLING_CHOICES),
  },
};

export function createUnusualSpwrRx(manner: Manner): Handler {
  return createHandler(PRODUCTS[manner]);
}
