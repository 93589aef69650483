import { unambiguousEnvelope } from "../envelope";
import { type HeaderStep, isForResponse, type SecurityContext, type SecurityStep } from "../steps";
import { type Outgoing, withSecurityHeader } from "./header";
import { addTimestamp, addUsernameToken, type Clock } from "./tokens";

const USUAL_HEADER: HeaderStep = { kind: "header", mustUnderstand: true };

/**
 * Applies the request's steps in order, and passes over those for the response. The text is spliced, never
 * rewritten; whoever sends it must not reformat it either. Throws a `Failure` where a step cannot be done.
 */
export async function secureEnvelope(
  text: string,
  steps: readonly SecurityStep[],
  context: SecurityContext = {},
): Promise<string> {
  if (steps.every(isForResponse)) return text;
  const settings = steps.findLast((step) => step.kind === "header") ?? USUAL_HEADER;
  const milliseconds = steps.every((step) => step.kind !== "timestamp" || step.milliseconds);
  const clock = { now: context.now ?? new Date(), milliseconds };
  let request = withSecurityHeader(unambiguousEnvelope(text), settings);
  for (const step of steps) request = await applied(step, request, clock, context);
  return request.envelope.text;
}

async function applied(
  step: SecurityStep,
  request: Outgoing,
  clock: Clock,
  context: SecurityContext,
): Promise<Outgoing> {
  switch (step.kind) {
    case "username":
      return addUsernameToken(request, step, clock);
    case "timestamp":
      return addTimestamp(request, step, clock);
    case "sign":
      return (await import("./sign")).addSignature(request, step, context);
    case "encrypt":
      return (await import("./encrypt")).addEncryption(request, step, context);
    case "header":
    case "verify":
    case "decrypt":
      return request;
  }
}
