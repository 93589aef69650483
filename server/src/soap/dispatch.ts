// Finds the operation that an envelope belongs to.

import { memoised } from "../symbols/memo";
import type { Endpoint, Target } from "../wsdl/endpoints";
import type { Binding } from "../wsdl/model";
import { type BoundMessage, type BoundOperation, operationsOf } from "../wsdl/operations";
import { nameKey, type QName } from "../xml/names";
import { addressingActionOf } from "./actions";
import { readAddressing } from "./addressing";
import type { Direction, Envelope } from "./envelope";
import { readFault } from "./faults";
import { sameAction } from "./http-binding";
import { bodyAccessorsOf, messageOf, namesOf } from "./parts";
import { bodyEntriesOf } from "./references";

export interface Clues {
  /** "request" by default. */
  readonly direction?: Direction;
  /** From the HTTP headers: see `actionOf`. A WS-Addressing action in the envelope counts too. */
  readonly action?: string;
}

/**
 * The operations that an envelope may belong to, by the name of its body's first element, or of a fault's detail.
 * Ties go to the envelope's SOAP version, then to the action, then to the number of parts. Those left are equally good,
 * and in the order of `endpoints`.
 */
export function targetsOf(endpoints: readonly Endpoint[], envelope: Envelope, clues: Clues = {}): Target[] {
  const { direction = "request" } = clues;
  const fault = readFault(envelope);
  const entries = fault ? (fault.detail?.children ?? []) : bodyEntriesOf(envelope);
  const [first] = entries;
  const index = INDEXES[fault ? "fault" : direction];
  const under = (key: string): Target[] =>
    endpoints.flatMap((endpoint) =>
      (index(endpoint.binding).get(key) ?? []).map((operation) => ({ endpoint, operation })),
    );
  const exact = under(first ? nameKey(first) : "");
  const named = exact.length > 0 ? exact : under(ANY_BODY);
  const actions = [readAddressing(envelope)?.action, clues.action].filter((action) => action !== undefined);
  const preferences: ((target: Target) => boolean)[] = [
    ({ endpoint }) => endpoint.binding.soapVersion === envelope.version,
    ...actions.map(
      (action) =>
        ({ operation }: Target) =>
          hasAction(operation, direction, action),
    ),
    ({ operation }) => {
      const message = messageOf(operation, direction);
      return message?.parts.length === (message?.rpcWrapper ? first?.children : entries)?.length;
    },
  ];
  return preferences.reduce(
    (targets, isBetter) => (targets.some(isBetter) ? targets.filter(isBetter) : targets),
    named,
  );
}

/** The operations that a request's action means, for one whose body names none. */
export function targetsWithAction(endpoints: readonly Endpoint[], action: string): Target[] {
  if (action === "") return [];
  return endpoints.flatMap((endpoint) =>
    operationsOf(endpoint.binding)
      .filter((operation) => hasAction(operation, "request", action))
      .map((operation) => ({ endpoint, operation })),
  );
}

/** Whether it is the operation's SOAP action, or the WS-Addressing action of its message. */
export function hasAction(operation: BoundOperation, direction: Direction, action: string): boolean {
  if (direction === "request" && sameAction(operation.soapAction ?? "", action)) return true;
  const message = messageOf(operation, direction);
  return (["1.0", "2004"] as const).some(
    (version) => message && sameAction(addressingActionOf(operation, message, version), action),
  );
}

/** The name of the first element in the body; undefined where the body is empty. */
export function bodyNameOf(message: BoundMessage): QName | undefined {
  return message.rpcWrapper ?? bodyAccessorsOf(message)[0]?.name;
}

const ANY_BODY = "#any";

/** By `nameKey`, with "" for an empty body. */
type Index = (binding: Binding) => ReadonlyMap<string, readonly BoundOperation[]>;

const INDEXES: Readonly<Record<Direction | "fault", Index>> = {
  request: indexBy(({ input }) => (input ? [input] : [])),
  response: indexBy(({ output }) => (output ? [output] : [])),
  fault: indexBy(({ faults }) => faults),
};

function indexBy(messagesOf: (operation: BoundOperation) => readonly BoundMessage[]): Index {
  return memoised((binding: Binding) => {
    const index = new Map<string, BoundOperation[]>();
    for (const operation of operationsOf(binding)) {
      for (const key of new Set(messagesOf(operation).flatMap(keysOf))) {
        const known = index.get(key);
        if (known) known.push(operation);
        else index.set(key, [operation]);
      }
    }
    return index;
  });
}

function keysOf(message: BoundMessage): string[] {
  if (message.rpcWrapper) return [nameKey(message.rpcWrapper)];
  if (message.message?.open) return [ANY_BODY];
  const [first] = bodyAccessorsOf(message);
  return first ? namesOf(first).map(nameKey) : [""];
}
