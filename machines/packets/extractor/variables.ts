/** One data unit, in hex. */
export type PacketExtractorInput = { readonly type: "unit"; readonly data: string };

/** A whole packet in hex, or news that packets of an APID were lost. */
export type PacketExtractorOutput =
  { readonly type: "deliver"; readonly packet: string } | { readonly type: "gap"; readonly apid: number };

/** The reading that an extractor follows. */
export interface PacketExtractorOptions {
  /** What becomes of Idle Packets. */
  readonly idlePackets: "discard" | "deliver";
}

export interface PacketExtractor {
  state: "READY";
  /** The last Packet Sequence Count of each APID. */
  vars: { counts: readonly { readonly apid: number; readonly count: number }[] };
  input: PacketExtractorInput;
  output: PacketExtractorOutput;
  parameters: object;
  options: PacketExtractorOptions;
}

export const COUNTS = 16_384;

export function lastCount({ counts }: Readonly<PacketExtractor["vars"]>, apid: number): number | undefined {
  return counts.find((entry) => entry.apid === apid)?.count;
}
