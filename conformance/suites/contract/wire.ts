import type { ZodObject, ZodType } from "zod";
import type { Message, Types } from "../../../machines/table/table.js";
import type { Parameters, Scalar } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";

/** A message decoded for comparison and display. Octets are lower-case hex; any other text is a name. */
export type Fields = { readonly type: string } & Readonly<Record<string, Scalar | undefined>>;

/** An output as a vector states it: the fields that must be there, and for hex fields the bits that count. */
export interface Form {
  readonly fields: Readonly<Record<string, Scalar>>;
  readonly masks?: Readonly<Record<string, string>>;
}

/** The messages of the adapter protocol, and how they are compared. */
export interface Wire<T extends Types = Types> {
  /** The fields of each input and output on the wire. */
  readonly requests: Readonly<Record<string, ZodObject>>;
  readonly outputs: Readonly<Record<string, ZodType>>;
  fields(message: Message, parameters: Parameters, isInput?: boolean): Fields;
  /** An output that answers every input, and `reset` too if the table polls. */
  readonly always?: string;
  /** The field that gives each request a number of its own, which no behaviour depends on. */
  readonly idField?: string;
  /** The field with the octets that cross the link, which `maxPacketLength` limits. */
  readonly linkField?: string;
  /** A field that the machine adds to outputs for its own users, and that adapters do not give. */
  readonly localField?: string;
  /** A field that gives an output's reason. It is not judged in an output that the profile is without. */
  readonly reasonField?: string;
  /** Decoded fields of each output type that are never judged. */
  freeFields?(profile: Profile): Readonly<Record<string, readonly string[]>>;
  /** The forms of an output for a reader that decodes nothing, where its fields alone do not do. */
  forms?(fields: Form["fields"], free: readonly string[], parameters: Parameters): Form[];
  /** Order counts among the outputs of one lane. */
  lane(output: T["output"]): string | undefined;
  /** The words of `without` that cover this input or output, beyond its type. */
  traits?(message: Message): string[];
}
