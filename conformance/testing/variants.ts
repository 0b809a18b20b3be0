import { polling, slowClock } from "../../dist/conformance/adapters/plain/late.js";

const ccsds = (profile = {}) => ({ profile: { edition: "ccsds", ...profile } });
const having = (...words) => ({ profile: { with: words } });
const lacking = (...words) => ({ profile: { without: words } });
const reading = (readings, others = {}) => ({ readings, ...others });
const rmap = (characteristics) => ({ profile: { characteristics } });
const polled = (hasTimers) => ({
  profile: { responseMs: 100 },
  wrap: (handle) => polling(handle, 100, hasTimers),
});
const slow = { profile: { timerTolerancePercent: 5 }, wrap: (handle) => slowClock(handle, 4) };
const widths = { wordSize: [1, 2, 4], aligned: true };
const probed = rmap({ rmwOperation: "probed" });

/** The machine, a behaviour that conforms, the plain implementation that has it, and a fault that must still fail. */
export const variants = [
  ["fop1", "no FECF", { ...ccsds({ without: ["fecf"] }), variant: true }, "fecfAlwaysAdded"],
  ["farm1", "no FECF", ccsds({ without: ["fecf"] }), "fillDelivered"],
  ["fop1", "an Alert for another COP", reading({ clcwCop: "alert" }, ccsds()), "nrNeverInvalid"],
  ["fop1", "qualifiers taken modulo 256", { ...ccsds(), variant: true }, "setVsWhileSuspended"],
  ["farm1", "empty frames accepted", reading({ emptyFrame: "accept" }, ccsds()), "lengthReadAsOctet"],
  ["farm1", "no frame validation", ccsds({ without: ["validation", "fill"] }), "unlockLengthUnchecked"],
  ["farm1", "no FECF check", ccsds({ without: ["fecfCheck", "lengthCheck"] }), "scidHighBitsUnchecked"],
  ["farm1", "no address check", ccsds({ without: ["scidCheck", "vcidCheck"] }), "fecfUnchecked"],
  ["fop1", "Segment Headers", { ...having("segmentHeader"), variant: true }, "segmentHeaderOnBc"],
  ["farm1", "Segment Headers", having("segmentHeader"), "bcFirstOctetSkipped"],
  [
    "farm1",
    "Segment Headers and no FECF",
    ccsds({ with: ["segmentHeader"], without: ["fecf"] }),
    "bcFirstOctetCheckedAsMap",
  ],
  ["fop1", "USLP frames", { ...ccsds({ with: ["uslp"] }), variant: true }, "vsWrapsAt255"],
  ["farm1", "USLP frames", ccsds({ with: ["uslp"] }), "fecfUnchecked"],
  ["fop1", "pulled frames", having("pulledFrames"), "timeoutLeavesRetransmit"],
  ["fop1", "Out flags that start Not_Ready", having("outFlagsNotReady"), "outFlagsNeverCleared"],
  [
    "fop1",
    "Out flags made Ready by Initialise",
    reading({ outFlagAfterReject: "later" }),
    "outFlagsNeverCleared",
  ],
  ["fop1", "a blocking send", having("blockingSend"), "waitingFduTakenAsOldest"],
  ["fop1", "qualifiers of a narrow type", lacking("qualifierOverflow"), "setVsWhileSuspended"],
  ["fop1", "polling", polled(true), "partialAckCancelsTimer"],
  ["fop1", "a slow clock", slow, "setT1RestartsTimer"],
  ["farm1", "polling", polled(false), "positiveEdgeIncluded"],
  ["pac", "polling", polled(false), "resetKeepsPartialUnit"],
  [
    "cltu-receiver",
    "no limit on codeblocks",
    reading({ codeblockLimit: "none" }, ccsds()),
    "randomiserNotPreset",
  ],
  [
    "cltu-receiver",
    "a search from the rejected codeblock",
    reading({ searchResumes: "atStart" }),
    "startOnOctetsOnly",
  ],
  ["rmap-target", "polling", polled(false), "dataErrorUnanswered"],
  ["rmap-target", "words of 1, 2 and 4 octets", rmap(widths), "narrowWriteClearsWord"],
  [
    "rmap-target",
    "big-endian words of 1, 2 and 4 octets",
    reading({ memoryOrder: "big" }, rmap({ ...widths, endian: "big" })),
    "narrowWriteClearsWord",
  ],
  ["rmap-target", "(old AND mask) OR data", reading({ rmw: "andOr" }, probed), "rmwReturnsNewData"],
  ["rmap-target", "fetch and add", reading({ rmw: "add" }, probed), "rmwKeyUnchecked"],
  ["rmap-target", "compare and swap", reading({ rmw: "compareAndSwap" }, probed), "rmwReturnsNewData"],
  ["rmap-target", "a function without a name", reading({ rmw: "larger" }, probed), "rmwReturnsNewData"],
  [
    "rmap-target",
    "a longest packet",
    { profile: { limits: { maxPacketLength: 300 } } },
    "lengthMiddleOctetIgnored",
  ],
  ["spwr-tx", "segments of even length", reading({ cut: "even" }), "fullLastSegmentUnmarked"],
  ["spwr-tx", "ragged segments", reading({ cut: "ragged" }), "windowAdvancesByOne"],
  ["jrddp-tx", "a short first segment", reading({ cut: "shortFirst" }), "confirmedByLastSegment"],
  ["spwr-tx", "sending by the MASN alone", reading({ sendingLimit: "masn" }), "masnComparedWithoutWrap"],
  ["spwr-tx", "a timer for Control Packets", having("controlTimer"), "openTimerLeftRunning"],
  ["spwr-tx", "a blocking send", having("blockingSend"), "longestSduRejected"],
  ["spwr-tx", "polling", polled(true), "closeRetriedOnceMore"],
  ["spwr-tx", "a slow clock", slow, "heartbeatRetriedForever"],
  ["spwr-rx", "a MASN within the window", reading({ lowestMasn: "windowStart" }), "masnPastWindow"],
  [
    "spwr-rx",
    "room that comes back later",
    reading({ application: "slow" }, lacking("credit")),
    "masnPastWindow",
  ],
  ["spwr-rx", "no Close directive", lacking("close"), "repeatedCloseUnanswered"],
  ["spwr-rx", "room at all times", lacking("credit"), "numberZeroSkipped"],
  ["spwr-rx", "an application that reads when told to", having("read"), "closeDropsUnread"],
  ["spwr-rx", "polling", polled(true), "flowRetriedOnceLess"],
  ["grddp-tx", "a second open that starts again", reading({ secondOpen: "restart" }), "resetRetriesLimited"],
  [
    "jrddp-tx",
    "a second open that starts again",
    reading({ secondOpen: "restart" }),
    "dataTimerSurvivesClose",
  ],
  ["grddp-tx", "a timer for commands", having("controlTimer"), "ackLeavesTimer"],
  ["grddp-tx", "polling", polled(true), "ackLeavesTimer"],
  [
    "grddp-rx",
    "no check of the destination",
    reading({ otherDestination: "accept" }),
    "resetNumberUnchecked",
  ],
  ["grddp-rx", "no channel notifications", lacking("channel"), "heldDataSurvivesReset"],
  [
    "jrddp-rx",
    "a repeated CLOSE that restarts the timer",
    reading({ repeatedClose: "restart" }),
    "repeatedCloseUnanswered",
  ],
  ["jrddp-rx", "half the window, under JAS", reading({ window: "half" }, having("jas")), "windowOneTooWide"],
  [
    "jrddp-rx",
    "a window of one, under JAS",
    reading({ window: "one" }, having("jas")),
    "partialSduSurvivesReset",
  ],
  [
    "spw-packet-transfer",
    "a second logical address",
    reading({ otherAddress: "some" }),
    "protocolIdUnchecked",
  ],
  ["packet-extractor", "Space Packets only", lacking("encapsulation"), "cutPacketDelivered"],
  ["time-code", "lenient decoding", reading({ ranges: "unchecked" }), "fineTimeNotScaled"],
  ["time-code", "no time packet", lacking("timePacket"), "longDayLosesTopOctet"],
];
