// How the conditions of XSD 1.1 differ. What a test accepts cannot be decided in general, so each change is a doubt.
import { listOf, quoted } from "../base/wording";
import { valueOf, type XmlElement } from "../xml/tree";
import { attributesOf } from "../xsd/attributes";
import { contentOf } from "../xsd/content";
import { contentModelOf } from "../xsd/content-model/model";
import { leavesOf } from "../xsd/content-model/tree";
import type { Datatype } from "../xsd/datatypes/datatype";
import { assertionsOf, typeUsed } from "../xsd/derivation";
import { describeWildcard } from "../xsd/describe";
import type { Alternative, TypeDefinition } from "../xsd/model";
import { doubtOnBothSides, labelOf } from "./labels";
import { type Both, both, type Difference, otherThan, type Side, SIDES, type Slot } from "./model";

type Nodes = Both<XmlElement | undefined>;

const DOUBT = "Whether a message meets it depends on all of its values together.";

/** Without its layout and its prefixes, but with its strings as they are. */
function meaningOf(test: string): string {
  const tokens = test.match(/"[^"]*"|'[^']*'|[\p{L}_][\p{L}\d_.-]*(?::(?=[\p{L}_*]))?|\d+|\S/gu) ?? [];
  return tokens
    .flatMap((token) => (/^["']/.test(token) ? `'${token.slice(1, -1)}` : /.:$/.test(token) ? [] : token))
    .join(" ");
}

/** A side that lacks a test allows what the other may refuse. */
function compareTests(
  tests: Both<readonly { test: string; node: XmlElement | undefined }[]>,
  owners: Nodes,
): Difference[] {
  const extra = both((side) => {
    const known = new Set(tests[otherThan(side)].map(({ test }) => meaningOf(test)));
    return tests[side].filter(({ test }) => !known.has(meaningOf(test)));
  });
  return Array.from({ length: Math.max(extra.old.length, extra.new.length) }, (_, index): Difference => {
    const pair = both((side) => extra[side][index]);
    const nodes = both((side) => pair[side]?.node ?? owners[side]);
    const subject = labelOf(pair.new ? nodes.new : nodes.old);
    const [from, to] = SIDES.map((side) => pair[side] && quoted(pair[side].test.trim().replace(/\s+/g, " "), 120));
    const message =
      from && to
        ? `An assertion of ${subject} changes from ${from} to ${to}.`
        : `${subject} ${to ? "gains" : "loses"} the assertion ${to ?? from}.`;
    const only = both((side) => (pair[otherThan(side)] ? { doubt: DOUBT } : undefined));
    return { code: "assertion-changed", subject, detail: to ?? from, message, nodes, only };
  });
}

/** The assertions, the open content and the `notQName` of two types. */
export function compareConditions(types: Both<TypeDefinition>): Difference[] {
  const nodes = both((side) => types[side].node);
  const tests = both((side) =>
    assertionsOf(types[side]).map(({ node }) => ({ node, test: valueOf(node, "test") ?? "" })),
  );
  const open = both((side) => {
    const content = contentOf(types[side]);
    const { mode, wildcard } = (content?.kind === "elements" && content.open) || {};
    return wildcard && `${describeWildcard(wildcard, "element")}, ${mode}, ${wildcard.process}`;
  });
  const differences = [...compareTests(tests, nodes), ...compareRefusals(types, nodes)];
  if (open.old === open.new) return differences;
  const subject = labelOf(nodes.new);
  const message = `The open content of ${subject} changes from ${open.old ?? "none"} to ${open.new ?? "none"}.`;
  const only = both((side) =>
    open[side] ? { doubt: "A message may use it for elements that the other side refuses." } : undefined,
  );
  return [...differences, { code: "wildcard-changed", subject, detail: open.new ?? "none", message, nodes, only }];
}

function compareRefusals(types: Both<TypeDefinition>, nodes: Nodes): Difference[] {
  if (SIDES.every((side) => types[side].kind !== "complexType" || types[side].schema.xsd === "1.0")) return [];
  const wildcards = both((side) => {
    const root = contentModelOf(types[side])?.root;
    const terms = [...(root ? leavesOf(root) : []).map(({ term }) => term), attributesOf(types[side]).wildcard];
    return terms.filter((term) => term?.kind === "wildcard");
  });
  // A wildcard that comes or goes is a change of its own.
  if (wildcards.old.length !== wildcards.new.length) return [];
  const refused = both((side) =>
    wildcards[side].flatMap(({ notNames = [], notDefined }) => [
      ...notNames.map(({ localName }) => localName),
      ...(notDefined ? ["##defined"] : []),
    ]),
  );
  return SIDES.flatMap((side) => {
    const names = refused[side].filter((name) => !refused[otherThan(side)].includes(name));
    if (names.length === 0) return [];
    const [subject, detail] = [
      labelOf(nodes.new),
      listOf(
        names.map((name) => `"${name}"`),
        "and",
      ),
    ];
    const message = `A wildcard of ${subject} ${side === "new" ? "now" : "no longer"} refuses ${detail}.`;
    const only = { [otherThan(side)]: { doubt: "A message may use the wildcard for just such a name." } };
    return { code: "wildcard-changed", subject, detail, message, nodes, only };
  });
}

export function compareValueAssertions(datatypes: Both<Datatype>, nodes: Nodes): Difference[] {
  const testsIn = (top: Datatype): { test: string; node: undefined }[] => {
    const parts = new Set([top]);
    for (const { item, members } of parts) for (const part of item ? [item] : members) parts.add(part);
    return [...parts].flatMap(({ facets }) => facets.assertions.map(({ test }) => ({ test, node: undefined })));
  };
  return compareTests(
    both((side) => testsIn(datatypes[side])),
    nodes,
  );
}

/** Where the tests are the same, `pairs` are the types that they select, to be compared in turn. */
export function compareAlternatives(
  slots: Both<Slot>,
  nodes: Nodes,
): { differences: Difference[]; pairs: Both<TypeDefinition>[] } {
  const lists = both((side): readonly Alternative[] => slots[side].declaration?.alternatives ?? []);
  const testsOf = (side: Side): string => JSON.stringify(lists[side].map(({ test }) => test && meaningOf(test.value)));
  if (testsOf("old") !== testsOf("new")) {
    const subject = labelOf(nodes.new);
    const message = `The tests that select the type of ${subject} change.`;
    const only = doubtOnBothSides("The same attributes may now select another type.");
    return { differences: [{ code: "alternatives-changed", subject, message, nodes, only }], pairs: [] };
  }
  const pairs = lists.old.flatMap(({ type }, index) => {
    const [old, now] = [typeUsed(type), typeUsed(lists.new[index]?.type)];
    return old && now && contentOf(old) && contentOf(now) ? { old, new: now } : [];
  });
  return { differences: [], pairs };
}
