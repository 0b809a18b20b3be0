export type Request = Record<string, unknown>;

export interface Output {
  type: string;
  [key: string]: unknown;
}

export interface Reply {
  out?: Output[];
  state?: string;
  error?: string;
  [key: string]: unknown;
}

export type Handler = (request: Request) => Reply;

export interface PlainOptions {
  /** Not taken from `profile.readings`, so that a test can make claim and behaviour disagree. */
  readings?: Record<string, string>;
  faults?: string[];
  profile?: Record<string, unknown>;
  /** Add the `state` field to replies. */
  state?: boolean;
  /** Take the other side of every freedom that is not a reading. The result still conforms. */
  variant?: boolean;
}

/** A seeded mistake. Cells and witness hold for the empty profile and the default readings. */
export interface Fault {
  name: string;
  kind: string;
  /** Seen in a real implementation, as opposed to invented. */
  field: boolean;
  /**
   * Model-labelled. Every cell in which the code does something wrong that can be seen from outside,
   * at once or later. Left out are cells that only show the damage, and those where the fault could
   * act only after it has been seen elsewhere.
   */
  cells: string[];
  /** Cells that nobody could tell from those from outside: a diagnosis may name them, but need not. */
  alike?: string[];
  /** Model-labelled, from the standard. Every requirement that the code breaks, with commas between. */
  breaks?: string;
  oneCell: boolean;
  /** From `reset` on. Only the last reply differs from the sound one, and `state` is not needed. */
  witness: Request[];
  /** One run of the witness in a new handler need not show the fault. */
  repeats?: false;
  /** It makes several mistakes, each of which is a fault of its own. */
  compound?: true;
}

export type FaultEntry = Omit<Fault, "name" | "oneCell" | "field"> & { field?: boolean };

export function catalogue(entries: Record<string, FaultEntry>): Fault[] {
  return Object.entries(entries).map(([name, { field = false, ...entry }]) => ({
    name,
    field,
    oneCell: entry.cells.length === 1,
    ...entry,
  }));
}

/** A seeded mistake that only a rare value or a long run shows. It holds for the empty profile. */
export interface CornerFault {
  name: string;
  kind: string;
  /** Seen in a real implementation, as opposed to invented. */
  field: boolean;
  /** From `reset` on. Only the last reply differs from the sound one. */
  witness: Request[];
}

export interface CornerEntry {
  kind: string;
  field?: boolean;
  /** A function, because some witnesses are long and every adapter process imports them all. */
  witness: () => Request[];
}

export function cornerCatalogue(entries: Record<string, CornerEntry>): CornerFault[] {
  return Object.entries(entries).map(([name, { kind, field = false, witness }]) => ({
    name,
    kind,
    field,
    get witness(): Request[] {
      return witness();
    },
  }));
}

/** `cellsOf("S1 S2", "E4")` is `["S1/E4", "S2/E4"]`. */
export function cellsOf(states: string, events: string): string[] {
  return states.split(" ").flatMap((state) => events.split(" ").map((event) => `${state}/${event}`));
}

export function numberField(request: Request, key: string): number {
  const value = request[key];
  if (typeof value !== "number") throw new Error(`"${key}" must be a number`);
  return value;
}

export function booleanField(request: Request, key: string): boolean {
  const value = request[key];
  if (typeof value !== "boolean") throw new Error(`"${key}" must be a boolean`);
  return value;
}

export function hexField(request: Request, key: string): string {
  const value = request[key];
  if (typeof value !== "string" || value.length % 2 !== 0 || !/^[0-9a-f]*$/.test(value)) {
    throw new Error(`"${key}" must be octets in lower-case hex`);
  }
  return value;
}

export function hello(machine: string, options: PlainOptions): Reply {
  const reply: Reply = {
    protocol: 1,
    name: `plain-${machine}`,
    version: "1",
    profile: options.profile ?? {},
  };
  return options.variant ? { vendorNote: "variant", ...reply } : reply;
}
