/**
 * Spacecraft link protocols as XState machines.
 *
 * @module linkproof
 */
import { rmapTargetTable } from "./rmap/target/table.js";
import type { RmapTarget, RmapTargetInput, RmapTargetOutput } from "./rmap/target/variables.js";
import { spwrRxTable } from "./spacewire-r/rx/table.js";
import type { SpwrRx, SpwrRxInput, SpwrRxOutput } from "./spacewire-r/rx/variables.js";
import { spwrTxTable } from "./spacewire-r/tx/table.js";
import type { SpwrTx, SpwrTxInput, SpwrTxOutput } from "./spacewire-r/tx/variables.js";
import type { Wait } from "./table/table.js";
import { type MachineOf, toXState } from "./table/xstate.js";
import { farm1Table } from "./telecommand/farm1/table.js";
import type { Farm1, Farm1Input, Farm1Output } from "./telecommand/farm1/variables.js";
import type { Fop1Input, Fop1Output } from "./telecommand/fop1/messages.js";
import { fop1Table } from "./telecommand/fop1/table.js";
import type { Fop1 } from "./telecommand/fop1/variables.js";
import { pacTable } from "./telecommand/pac/table.js";
import type { Pac, PacInput, PacOutput } from "./telecommand/pac/variables.js";

export type {
  Farm1Input,
  Farm1Output,
  Fop1Input,
  Fop1Output,
  PacInput,
  PacOutput,
  RmapTargetInput,
  RmapTargetOutput,
  SpwrRxInput,
  SpwrRxOutput,
  SpwrTxInput,
  SpwrTxOutput,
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
