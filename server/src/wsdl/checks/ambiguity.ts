import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { nameKey } from "../../xml/names";
import { bindOperation, type BoundOperation, type Pairing } from "../operations";
import { wsdlProblem } from "../rules";
import { profileProblem } from "../ws-i/rules";
import { firstIsAt, repeatsIn, spanOf } from "./reporting";

/** A bound operation with the name of its request's first element: "" where that cannot be known. */
export interface WireSignature {
  readonly pairing: Pairing;
  readonly body: string;
}

const EMPTY = "#none";

/** Goes by the names as written, so that an edit of a schema leaves it standing. */
export function requestBodyOf({ input, operation }: BoundOperation): string {
  if (!input?.message || operation.pattern === "solicit-response") return "";
  const part = input.parts[0];
  if (!input.rpcWrapper && !part) return input.written?.parts?.length ? "" : EMPTY;
  const name = input.rpcWrapper ?? part?.element?.slot;
  return name ? nameKey(name) : "";
}

/** All else that a server could go by: the actions, and the other parts. */
function cluesOf({ pairing, body }: WireSignature): string {
  const { soapAction = "", input } = bindOperation(pairing);
  const parts = input?.parts.map(({ name, element, type }) =>
    element?.slot ? nameKey(element.slot) : `${name}:${type?.written}`,
  );
  return [body, soapAction, input?.abstract.action, parts].join(" ");
}

export function checkAmbiguity(signatures: readonly WireSignature[], problems: Problem[]): void {
  const repeats = repeatsIn(signatures, ({ body }) => body);
  const twins = new Map(repeatsIn(new Set(repeats.flatMap(([repeat, first]) => [first, repeat])), cluesOf));
  for (const [repeat, first] of repeats) {
    const twin = twins.get(repeat);
    const other = (twin ?? first).pairing.written;
    const { node, name } = repeat.pairing.written;
    const body = repeat.body === EMPTY ? "an empty body" : `<${repeat.body.replace(/.*\}/s, "")}> in the body`;
    const both = `${quoted(name)} and ${quoted(other.name)} both have ${body}`;
    if (twin) {
      const message = `${both}, and the same action, so a server cannot tell their requests apart. Give each its own element (WS-I R2710).`;
      problems.push(wsdlProblem("ambiguous-operations", spanOf(node), message, firstIsAt(other.node)));
    } else if (name !== other.name) {
      const message = `${both}, so a server that goes by the body alone confuses them. Give each its own element.`;
      problems.push(profileProblem("R2710", spanOf(node), message, firstIsAt(other.node)));
    }
  }
}
