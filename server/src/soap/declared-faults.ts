import { Failure } from "../base/problem";
import { listOf } from "../base/wording";
import type { BoundMessage, BoundOperation } from "../wsdl/operations";

export function faultNamed({ name, faults }: BoundOperation, wanted: string): BoundMessage {
  const fault = faults.find((candidate) => candidate.name === wanted);
  if (fault) return fault;
  const declared =
    listOf(
      faults.map((candidate) => candidate.name),
      "and",
    ) || "none";
  throw new Failure(`The operation "${name}" has no fault "${wanted}". It declares ${declared}.`);
}
