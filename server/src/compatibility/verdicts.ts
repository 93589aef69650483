// Turns the differences between schemas into changes: one for each cause and direction, with a verdict and a witness.
import type { Steps } from "../base/steps";
import type { Direction } from "../soap/envelope";
import type { ElementDeclaration, TypeDefinition } from "../xsd/model";
import { type Graph, type Route, routesTo, type Site } from "./graph";
import { labelOf } from "./labels";
import type { Root } from "./messages";
import { type Change, type Difference, senderOf, type Verdict, VERDICTS } from "./model";
import { type Proof, prove } from "./proof";

/** So many messages are tried as the witness of one change. */
const ATTEMPTS = 4;
/** SOAP 1.1 §5.5 and §7.1 let a member be left out, and a return value have any name. */
const OF_MEMBERS = /^element-|^occurrences-/;
const PLACES: readonly Root["place"][] = ["document", "payload", "body", "header", "detail"];

export function* changesIn(graph: Graph<Root>, witnessed: readonly Verdict[]): Steps<Change[]> {
  const causes = new Map<string, Site<Root>[]>();
  for (const site of graph.sites) {
    const key = `${site.difference.code} ${site.difference.message}`;
    if (!causes.get(key)?.push(site)) causes.set(key, [site]);
  }
  const changes: Change[] = [];
  for (const sites of causes.values()) {
    const found = (["request", "response"] as const).flatMap(
      (direction) => changeFor(sites, direction, graph, witnessed) ?? [],
    );
    changes.push(...foldDirections(found));
    yield;
  }
  return changes;
}

function verdictOf({ only }: Difference, direction: Direction): Verdict {
  const gap = only[senderOf(direction)];
  if (!gap) return "compatible";
  return gap.doubt !== undefined || (gap.tolerable && direction === "response") ? "risky" : "breaking";
}

/** One cause may be harmless in one type and not in another. The gravest counts, with the operations that it reaches. */
function changeFor(
  all: readonly Site<Root>[],
  direction: Direction,
  graph: Graph<Root>,
  witnessed: readonly Verdict[],
): Change | undefined {
  for (const verdict of VERDICTS) {
    const sites = all.filter(({ difference }) => verdictOf(difference, direction) === verdict);
    const routes = routesTo(sites).filter(({ root }) => root.direction === direction);
    const [first] = routes;
    if (!first) continue;
    // An inherited child shows in every subtype. Its place is in the type that declares it.
    const { difference } =
      sites.find(({ difference: { nodes } }) => ownerOf(nodes.old) === ownerOf(nodes.new)) ?? first.site;
    const { code, subject, detail, nodes, needs } = difference;
    const doubt = difference.only[senderOf(direction)]?.doubt;
    const isProvable =
      verdict !== "compatible" && doubt === undefined && (witnessed.includes(verdict) || graph.context.isEncoded);
    const proof = isProvable ? proofAmong(routes, graph) : undefined;
    const isLenient = proof === "accepted" && graph.context.isEncoded && OF_MEMBERS.test(code);
    const reason = isLenient ? "SOAP encoding allows the message all the same, but not every stack does." : doubt;
    return {
      ...{ code, subject, detail, nodes, needs, direction },
      verdict: isLenient ? "risky" : verdict,
      message: reason === undefined ? difference.message : `${difference.message} ${reason}`,
      operations: [...new Set(routes.flatMap(({ root }) => root.operations?.old.name ?? []))],
      witness: typeof proof === "object" ? proof.witness : undefined,
      hosts: new Set(sites.flatMap(hostOf)),
    };
  }
  return undefined;
}

function proofAmong(routes: readonly Route<Root>[], { context }: Graph<Root>): Proof {
  let proof: Proof;
  const sized = routes.map((route) => {
    const { place, slot, direction } = route.root;
    const least = slot.type ? context.costs[senderOf(direction)].of(slot.type) : 0;
    return { route, place: PLACES.indexOf(place), size: Math.min(least, 1e9) + route.steps().length };
  });
  const ordered = sized.sort((a, b) => a.place - b.place || a.size - b.size);
  for (const { route } of ordered.slice(0, ATTEMPTS)) {
    proof = prove(route, context) ?? proof;
    if (typeof proof === "object") break;
  }
  return proof;
}

/** Where a cause does harm in one direction, it is not listed again as harmless in the other. */
function foldDirections(changes: readonly Change[]): readonly Change[] {
  const [request, response] = changes;
  if (!request || !response) return changes;
  const operations = [...new Set([...request.operations, ...response.operations])];
  if (request.code === "namespace-changed") return [{ ...request, operations }];
  if (request.verdict === response.verdict && request.verdict !== "breaking" && request.message === response.message)
    return [{ ...request, operations, direction: undefined, witness: undefined }];
  return changes.filter(({ verdict }) => verdict !== "compatible");
}

function ownerOf(node: Difference["nodes"]["old"]): string | undefined {
  return labelOf(node).split("/")[0];
}

function hostOf({ pair: { subject } }: Site<Root>): ElementDeclaration | TypeDefinition | [] {
  return subject.kind === "types" ? subject.types.old : (subject.slots.old.declaration ?? subject.slots.old.type ?? []);
}
