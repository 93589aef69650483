// ASP.NET and Axis write overloaded methods as operations of one name, which WSDL 1.1 §2.5 allows.
import { groupedBy } from "../base/lists";
import { memoised } from "../symbols/memo";
import type { Binding } from "./model";
import { type BoundOperation, operationsOf } from "./operations";

/**
 * The name that picks the operation among those of its binding: its own for the first of that name, and for a later
 * one its input's or, where that is taken too, a number as in `order-2`.
 */
export function callNameOf(operation: BoundOperation): string {
  return namesIn(operation.binding).callNames.get(operation) ?? operation.name;
}

/** By any of the three kinds of name. */
export function operationCalled(binding: Binding, name: string): BoundOperation | undefined {
  return namesIn(binding).byName.get(name);
}

/** All that a name may mean: the overloads that have it, or the one that it picks. */
export function operationsNamed(binding: Binding, name: string): readonly BoundOperation[] {
  const { byName, namesakes } = namesIn(binding);
  const picked = byName.get(name);
  return namesakes.get(name) ?? (picked ? [picked] : []);
}

/** The others of the same name. */
export function overloadsOf(operation: BoundOperation): BoundOperation[] {
  return operationsNamed(operation.binding, operation.name).filter((other) => other !== operation);
}

const namesIn = memoised((binding: Binding) => {
  const operations = operationsOf(binding);
  const byName = new Map(operations.toReversed().map((operation) => [operation.name, operation]));
  const overloaded = new Set(operations.filter((one) => byName.get(one.name) !== one).map(({ name }) => name));
  const callNames = new Map<BoundOperation, string>();
  const counts = new Map<string, number>();
  for (const operation of operations.filter(({ name }) => overloaded.has(name))) {
    const count = (counts.get(operation.name) ?? 0) + 1;
    counts.set(operation.name, count);
    const free = [operation.input?.name ?? [], `${operation.name}-${count}`].flat().filter((name) => !byName.has(name));
    for (const name of free) byName.set(name, operation);
    if (count > 1 && free[0]) callNames.set(operation, free[0]);
  }
  return { byName, callNames, namesakes: groupedBy(operations, ({ name }) => name) };
});
