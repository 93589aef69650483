import { memoised } from "../../symbols/memo";
import { nameKey } from "../../xml/names";
import type { Problem } from "../../xml/problem";
import { quoted } from "../../xml/wording";
import { bindOperation, type Pairing } from "../operations";
import { profileProblem } from "../profile/rules";
import { wsdlProblem } from "../rules";
import { firstIsAt, repeatsIn, spanOf } from "./reporting";

interface WireSignature {
  /** The name of the body's first element; "" where that cannot be known. */
  readonly body: string;
  readonly description: string;
}

const UNKNOWN: WireSignature = { body: "", description: "" };

/** Goes by the names as written, so that an edit of a schema leaves it standing. */
const wireSignatureOf = memoised((pairing: Pairing): WireSignature => {
  const { input } = bindOperation(pairing);
  if (!input?.message || pairing.operation.pattern === "solicit-response") return UNKNOWN;
  const [part] = input.parts;
  if (!input.rpcWrapper && !part)
    return input.written?.parts?.length ? UNKNOWN : { body: "#none", description: "an empty body" };
  const name = input.rpcWrapper ?? part?.element?.slot;
  return name ? { body: nameKey(name), description: `<${name.localName}> in the body` } : UNKNOWN;
});

/** All else that a server could go by: the actions, and the other parts. */
function cluesOf(pairing: Pairing): string {
  const { soapAction = "", input } = bindOperation(pairing);
  const parts = input?.parts.map(({ name, element, type }) =>
    element?.slot ? nameKey(element.slot) : `${name}:${type?.written}`,
  );
  return [wireSignatureOf(pairing).body, soapAction, input?.abstract.action, parts].join(" ");
}

export function checkAmbiguity(pairings: readonly Pairing[], problems: Problem[]): void {
  const repeats = repeatsIn(pairings, (pairing) => wireSignatureOf(pairing).body);
  const twins = new Map(repeatsIn(new Set(repeats.flatMap(([repeat, first]) => [first, repeat])), cluesOf));
  for (const [repeat, first] of repeats) {
    const twin = twins.get(repeat);
    const other = (twin ?? first).written;
    const { node, name } = repeat.written;
    const both = `${quoted(name)} and ${quoted(other.name)} both have ${wireSignatureOf(repeat).description}`;
    if (twin) {
      const message = `${both}, and the same action, so a server cannot tell their requests apart. Give each its own element (WS-I R2710).`;
      problems.push(wsdlProblem("ambiguous-operations", spanOf(node), message, firstIsAt(other.node)));
    } else if (name !== other.name) {
      const message = `${both}, so a server that goes by the body alone confuses them. Give each its own element.`;
      problems.push(profileProblem("R2710", spanOf(node), message, firstIsAt(other.node)));
    }
  }
}
