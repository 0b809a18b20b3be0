/** A SpaceWire packet in hex, from the Target Logical Address on. */
export type PacketTransferInput = { readonly type: "packet"; readonly packet: string; readonly eep: boolean };

/** CCSDS_PACKET_RECEIVED.indication. Only status 0 comes with a packet. */
export type PacketTransferOutput = {
  readonly type: "indication";
  readonly status: number;
  readonly packet?: string;
  readonly userApplication?: number;
};

/** What one target is set up with. */
export interface PacketTransferParameters {
  /** Target Logical Address. */
  readonly logicalAddress: number;
}

/** The reading that a target follows. */
export interface PacketTransferOptions {
  /** A packet for another logical address. */
  readonly otherAddress: "discard" | "accept" | "some";
}

export interface PacketTransfer {
  state: "READY";
  vars: PacketTransferParameters;
  input: PacketTransferInput;
  output: PacketTransferOutput;
  parameters: PacketTransferParameters;
  options: PacketTransferOptions;
}

export const HEADER = 4;
export const PROTOCOL_ID = 2;
export const DEFAULT_ADDRESS = 254;
