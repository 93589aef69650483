import { memoised } from "../symbols/memo";
import { resolve } from "../symbols/table";
import type { Operation, OperationMessage, PortType } from "./model";

// What a WSDL 2.0 interface inherits (§2.2.1). A WSDL 1.1 port type is one that extends nothing.

/** The interface, then those that it extends, at any remove and each once. */
export const lineageOf = memoised((portType: PortType): readonly PortType[] => {
  const found = new Set([portType]);
  for (const next of found) for (const base of next.extends) found.add(resolve(base) ?? portType);
  return [...found];
});

/** False where an interface that it extends is unresolved, so that it may have more members. */
export function isWhollyKnown(portType: PortType): boolean {
  return lineageOf(portType).every((owner) => owner.extends.every((base) => resolve(base) !== undefined));
}

export function allOperationsOf(portType: PortType): readonly Operation[] {
  return portType.extends.length === 0 ? portType.operations : lineageOf(portType).flatMap((owner) => owner.operations);
}

export function allFaultsOf(portType: PortType): readonly OperationMessage[] {
  return portType.extends.length === 0 ? portType.faults : lineageOf(portType).flatMap((owner) => owner.faults);
}

export function faultNamed(portType: PortType, name: string): OperationMessage | undefined {
  return allFaultsOf(portType).find((fault) => fault.name === name);
}
