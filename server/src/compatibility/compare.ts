// Two contracts in, their changes out. The question throughout is whether a client of OLD works with a service of NEW.
import { Failure } from "../base/problem";
import type { Steps } from "../base/steps";
import { Messages } from "./messages";
import { type Both, both, type Change, type Verdict, VERDICTS, type Version } from "./model";
import { Namespaces } from "./namespaces";
import { matchOperations } from "./operations/endpoints";
import { Policies } from "./operations/policies";
import { compareWire } from "./operations/wire";
import { changesIn } from "./verdicts";

export interface Comparison {
  /** The gravest first. */
  readonly changes: readonly Change[];
  readonly namespaces: Namespaces;
}

/** Changes with the `witnessed` verdicts get witnesses. If one of the contracts is edited between two steps, do not go on. */
export function* compareSteps(versions: Both<Version>, witnessed: readonly Verdict[]): Steps<Comparison> {
  const kinds = both((side) => (versions[side].symbols.modules[0]?.kind === "wsdl" ? "a WSDL" : "a schema"));
  if (kinds.old !== kinds.new)
    throw new Failure(`OLD is ${kinds.old} and NEW is ${kinds.new}. Compare two WSDLs, or two schemas.`);
  const namespaces = new Namespaces(versions);
  const messages = new Messages(namespaces);
  const policies = both((side) => new Policies(versions[side]));
  const { pairs, changes } = matchOperations(versions);
  for (const targets of pairs) {
    changes.push(
      ...compareWire(targets, namespaces, policies),
      ...messages.addOperation(both((side) => targets[side].operation)),
    );
    yield;
  }
  // A WSDL without operations is there for its types.
  if (pairs.length === 0 && changes.length === 0) messages.addDocuments();
  const ofMessages: Change[][] = [];
  for (const graph of [messages.literal, messages.encoded]) {
    yield* graph.explore();
    ofMessages.push(yield* changesIn(graph, witnessed));
  }
  return { changes: joined([...ofMessages.flat(), ...changes]), namespaces };
}

/** What several operations or ports have found is one change. */
function joined(all: readonly Change[]): Change[] {
  const byCause = new Map<string, Change>();
  const moved = new Set(all.flatMap(({ code, subject }) => (code === "namespace-changed" ? subject : [])));
  for (const change of all) {
    const { code, verdict, direction, message, subject } = change;
    if (code === "component-renamed" && moved.has(subject)) continue;
    const key = code === "namespace-changed" ? message : [code, verdict, direction, message].join(" ");
    const first = byCause.get(key) ?? change;
    byCause.set(key, { ...first, operations: [...new Set([...first.operations, ...change.operations])].sort() });
  }
  const rank = ({ verdict, code }: Change): number =>
    2 * VERDICTS.indexOf(verdict) + Number(code !== "namespace-changed");
  return [...byCause.values()].sort((a, b) => rank(a) - rank(b) || a.subject.localeCompare(b.subject, "en"));
}
