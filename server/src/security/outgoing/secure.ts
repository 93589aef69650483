import { unambiguousEnvelope } from "../envelope";
import { type HeaderStep, isForResponse, type SecurityContext, type SecurityStep } from "../steps";
import { withSecurityHeader } from "./header";
import { addTimestamp, addUsernameToken } from "./tokens";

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
  for (const step of steps) {
    if (step.kind === "username") request = addUsernameToken(request, step, clock);
    if (step.kind === "timestamp") request = addTimestamp(request, step, clock);
    if (step.kind === "sign") request = await (await import("./sign")).addSignature(request, step, context);
    if (step.kind === "encrypt") request = await (await import("./encrypt")).addEncryption(request, step, context);
  }
  return request.envelope.text;
}
