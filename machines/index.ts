/**
 * Spacecraft link protocols as XState machines.
 *
 * @module linkproof
 */
import { packetExtractorTable } from "./packets/extractor/table.js";
import type {
  PacketExtractor,
  PacketExtractorInput,
  PacketExtractorOutput,
} from "./packets/extractor/variables.js";
import { packetTransferTable } from "./packets/transfer/table.js";
import type {
  PacketTransfer,
  PacketTransferInput,
  PacketTransferOutput,
} from "./packets/transfer/variables.js";
import type {
  GrddpState,
  RddpRxInput,
  RddpRxOutput,
  RddpTxInput,
  RddpTxOutput,
  Receiver,
  Sender,
} from "./rddp/channel.js";
import { grddpRxTable } from "./rddp/grddp/rx.js";
import { grddpTxTable } from "./rddp/grddp/tx.js";
import { jrddpRxTable } from "./rddp/jrddp/rx.js";
import { jrddpTxTable } from "./rddp/jrddp/tx.js";
import { rmapTargetTable } from "./rmap/rmap-target/table.js";
import type { RmapTarget, RmapTargetInput, RmapTargetOutput } from "./rmap/rmap-target/variables.js";
import { spwrRxTable } from "./spacewire-r/rx/table.js";
import type { SpwrRx, SpwrRxInput, SpwrRxOutput } from "./spacewire-r/rx/variables.js";
import { spwrTxTable } from "./spacewire-r/tx/table.js";
import type { SpwrTx, SpwrTxInput, SpwrTxOutput } from "./spacewire-r/tx/variables.js";
import type { Wait } from "./table/table.js";
import { type MachineOf, toXState } from "./table/xstate.js";
import { cltuReceiverTable } from "./telecommand/cltu-receiver/table.js";
import type {
  CltuReceiver,
  CltuReceiverInput,
  CltuReceiverOutput,
} from "./telecommand/cltu-receiver/variables.js";
import { farm1Table } from "./telecommand/farm1/table.js";
import type { Farm1, Farm1Input, Farm1Output } from "./telecommand/farm1/variables.js";
import type { Fop1Input, Fop1Output } from "./telecommand/fop1/messages.js";
import { fop1Table } from "./telecommand/fop1/table.js";
import type { Fop1 } from "./telecommand/fop1/variables.js";
import { pacTable } from "./telecommand/pac/table.js";
import type { Pac, PacInput, PacOutput } from "./telecommand/pac/variables.js";
import type { TimeCode, TimeCodeInput, TimeCodeOutput } from "./time-code/messages.js";
import { timeCodeTable } from "./time-code/table.js";

export type {
  CltuReceiverInput,
  CltuReceiverOutput,
  Farm1Input,
  Farm1Output,
  Fop1Input,
  Fop1Output,
  PacInput,
  PacketExtractorInput,
  PacketExtractorOutput,
  PacketTransferInput,
  PacketTransferOutput,
  PacOutput,
  RddpRxInput,
  RddpRxOutput,
  RddpTxInput,
  RddpTxOutput,
  RmapTargetInput,
  RmapTargetOutput,
  SpwrRxInput,
  SpwrRxOutput,
  SpwrTxInput,
  SpwrTxOutput,
  TimeCodeInput,
  TimeCodeOutput,
};

/** FOP-1, the sending end of COP-1. */
export const fop1Machine: MachineOf<Fop1, Fop1Input | Wait> = toXState(fop1Table);

/** FARM-1, the receiving end of COP-1. Send `report` for a CLCW. */
export const farm1Machine: MachineOf<Farm1, Farm1Input> = toXState(farm1Table);

/** The Packet Assembly Controller of one pair of MAPs. Run an actor for each pair. */
export const pacMachine: MachineOf<Pac, PacInput> = toXState(pacTable);

/** The Transmit TEP of a SpaceWire-R channel. */
export const spwrTxMachine: MachineOf<SpwrTx, SpwrTxInput | Wait> = toXState(spwrTxTable);

/** The Receive TEP of a SpaceWire-R channel. */
export const spwrRxMachine: MachineOf<SpwrRx, SpwrRxInput | Wait> = toXState(spwrRxTable);

/** An RMAP target with its memory. */
export const rmapTargetMachine: MachineOf<RmapTarget, RmapTargetInput> = toXState(rmapTargetTable);

/** The receiving end of the telecommand coding sublayer. */
export const cltuReceiverMachine: MachineOf<CltuReceiver, CltuReceiverInput> = toXState(cltuReceiverTable);

/** The Transmit TEP of a GOES-R RDDP channel. */
export const grddpTxMachine: MachineOf<Sender<GrddpState>, RddpTxInput | Wait> = toXState(grddpTxTable);

/** The Receive TEP of a GOES-R RDDP channel. */
export const grddpRxMachine: MachineOf<Receiver<GrddpState>, RddpRxInput | Wait> = toXState(grddpRxTable);

/** The Transmit TEP of a JAS RDDP channel. */
export const jrddpTxMachine: MachineOf<Sender, RddpTxInput | Wait> = toXState(jrddpTxTable);

/** The Receive TEP of a JAS RDDP channel. */
export const jrddpRxMachine: MachineOf<Receiver, RddpRxInput | Wait> = toXState(jrddpRxTable);

/** The target of the CCSDS packet transfer protocol on SpaceWire. */
export const spwPacketTransferMachine: MachineOf<PacketTransfer, PacketTransferInput> =
  toXState(packetTransferTable);

/** Deblocking of Space Packets and Encapsulation Packets. */
export const packetExtractorMachine: MachineOf<PacketExtractor, PacketExtractorInput> =
  toXState(packetExtractorTable);

/** A decoder of CCSDS time codes. */
export const timeCodeMachine: MachineOf<TimeCode, TimeCodeInput> = toXState(timeCodeTable);
