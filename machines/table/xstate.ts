import {
  type AnyStateMachine,
  and,
  type EventObject,
  enqueueActions,
  type MetaObject,
  type ParameterizedObject,
  type StateMachine,
  type StateSchema,
  setup,
} from "xstate";
import { advance, expire } from "./clock.js";
import { erase, layOut } from "./layout.js";
import { sent } from "./leeway.js";
import { Machine } from "./machine.js";
import { type Snapshot, Step, type Timer } from "./step.js";
import type { Action, Condition, Message, Table, Types, Wait } from "./table.js";

/** The context of a protocol's XState machine. */
export interface ProtocolContext<Variables = object, Options = object> {
  /** The variables that the standard names. */
  readonly vars: Readonly<Variables>;
  /** Edition, readings and features. */
  readonly options: Options;
  /** The running timers, each with the time at which it is due. */
  readonly timers: readonly Timer[];
  /** Milliseconds since the start. Only a `wait` event moves it. */
  readonly now: number;
  /** The end of the `wait` in progress. */
  readonly until: number;
  /** Events raised by actions and not yet processed. */
  readonly agenda: readonly Message[];
}

/** An XState machine made from a state table. Its `input` overrides parameters and options. */
export type ProtocolMachine<
  State extends string,
  Variables,
  Input extends EventObject,
  Output extends EventObject,
  Settings,
> = StateMachine<
  ProtocolContext<Variables>,
  Input,
  Record<string, never>,
  never,
  ParameterizedObject,
  ParameterizedObject,
  never,
  State,
  string,
  Partial<Settings> | undefined,
  unknown,
  Output,
  MetaObject,
  StateSchema
>;

export type MachineOf<T extends Types, Input extends EventObject> = ProtocolMachine<
  T["state"],
  T["vars"],
  Input,
  T["output"],
  T["parameters"] & T["options"]
>;

export interface TransitionConfig {
  readonly guard?: readonly string[];
  readonly actions: readonly string[];
  readonly target?: string;
  readonly description?: string;
}

/** What the table says, with each guard and action as its name. */
export interface Chart {
  readonly states: Record<string, Record<string, TransitionConfig[]>>;
  readonly conditions: ReadonlyMap<string, Condition<Types>>;
  readonly actions: ReadonlyMap<string, Action<Types>>;
}

export function chartOf(table: Table): Chart {
  const conditions = new Map<string, Condition<Types>>();
  const actions = new Map<string, Action<Types>>();
  const named = <V extends { name: string }>(
    all: Map<string, V>,
    list: readonly (V | undefined)[],
  ): string[] => list.flatMap((item) => (item && all.set(item.name, item) ? [item.name] : []));
  const states: Chart["states"] = {};
  for (const state of Object.keys(table.states)) {
    const on: Record<string, TransitionConfig[]> = {};
    const add = (type: string, transition: TransitionConfig): void => {
      on[type] = [...(on[type] ?? []), transition];
    };
    for (const row of layOut(table).rows) {
      for (const branch of row.places[state]?.branches ?? []) {
        add(row.on, {
          description: row.event,
          guard: named(conditions, [...row.when, branch.when]),
          actions: named(actions, [table.surroundings?.[row.on], ...branch.actions]),
          target: branch.next,
        });
      }
    }
    for (const [type, action] of Object.entries(table.surroundings ?? {}))
      add(type, { actions: named(actions, [action]) });
    states[state] = on;
  }
  return { states, conditions, actions };
}

const PROCEED = "Take the next event";

function stepAt(context: ProtocolContext, event: Message, state = ""): Step {
  const step = new Step<Types>({ ...context, state }, event, context.options);
  step.until = context.until;
  step.agenda = context.agenda;
  return step;
}

export function snapshotOf({ value, context }: { value: unknown; context: ProtocolContext }): Snapshot {
  return { state: String(value), vars: context.vars, timers: context.timers, now: context.now };
}

function contextOf({ vars, options, timers, now, until, agenda }: Step): ProtocolContext {
  return { vars, options, timers, now, until, agenda };
}

/** Raised events go before the rest of a wait, as they do in the step function. */
function nextEvent(machine: Machine, step: Step): Message | undefined {
  if (step.input.type === "wait") step.until = step.now + (step.input as Wait).ms;
  const [raised, ...rest] = step.agenda;
  step.agenda = rest;
  if (raised) return raised;
  const [due] = machine.order(step, advance(step)).timers;
  return due && expire(step, due);
}

/** The XState machine of a table whose types are not known. */
export function logicOf(table: Table): AnyStateMachine {
  return toXState(table) as unknown as AnyStateMachine;
}

export function toXState<T extends Types, Input extends EventObject>(typed: Table<T>): MachineOf<T, Input> {
  const table = erase(typed);
  const chart = chartOf(table);
  type Arguments = { context: ProtocolContext; event: Message };
  const perform = (run: (step: Step) => unknown, raises: boolean) =>
    enqueueActions<
      ProtocolContext,
      Message,
      string | undefined,
      Message,
      never,
      never,
      never,
      never,
      Message
    >(({ context, event, enqueue }, state) => {
      const step = stepAt(context, event, state);
      const next = run(step) as Message | undefined;
      enqueue.assign(contextOf(step));
      for (const output of sent(step.outputs)) enqueue.emit(JSON.parse(JSON.stringify(output)));
      if (raises && next) enqueue.raise(next);
    });
  const guards = [...chart.conditions].map(([name, { holds }]) => [
    name,
    ({ context, event }: Arguments): boolean => holds(stepAt(context, event)),
  ]);
  const stepper = new Machine(table);
  const actions = [...chart.actions].map(([name, { run }]) => [name, perform(run, false)]);
  const states = Object.entries(chart.states).map(([state, on]) => {
    const transition = ({ guard = [], actions: names, ...rest }: TransitionConfig): object => ({
      ...rest,
      guard: guard.length > 1 ? and([...guard] as never) : guard[0],
      actions: [...names, { type: PROCEED, params: rest.target ?? state }],
    });
    const events = Object.entries({ ...on, wait: [{ actions: [] }] }).map(([type, list]) => [
      type,
      list.map(transition),
    ]);
    return [state, { description: table.states[state], on: Object.fromEntries(events) }];
  });
  const machine = setup({
    guards: Object.fromEntries(guards),
    actions: Object.fromEntries([...actions, [PROCEED, perform((step) => nextEvent(stepper, step), true)]]),
  }).createMachine({
    id: table.name,
    initial: table.initial,
    context: ({ input }): ProtocolContext => {
      const settings = (defaults: object): object =>
        Object.fromEntries(
          Object.entries(defaults).map(([key, value]) => [
            key,
            (input as Record<string, unknown>)?.[key] ?? value,
          ]),
        );
      const options = settings(table.defaults.options);
      const vars = table.variables(settings(table.defaults.parameters), options);
      return { vars, options, timers: [], now: 0, until: 0, agenda: [] };
    },
    states: Object.fromEntries(states),
  });
  return machine as never;
}
