import { type Speller, spellerOf } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { withArticle } from "../../base/wording";
import { KIND_NAMES, SYMBOL_KINDS } from "../../symbols/kinds";
import { memoised } from "../../symbols/memo";
import type { Reference, SymbolKind } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import type { Slot, SymbolTable } from "../../symbols/table";
import { describeNamespace, type QName } from "../../xml/names";
import { customaryPrefix, NS } from "../../xml/namespaces";
import { writtenName } from "../../xml/scopes";
import { valueOf } from "../../xml/tree";
import { BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { workspaceProblem } from "../rules";

const CODES = {
  type: "unresolved-type",
  element: "unresolved-element",
  attribute: "unresolved-attribute",
  group: "unresolved-group",
  attributeGroup: "unresolved-attribute-group",
  identityConstraint: "unresolved-key",
  message: "unresolved-message",
  portType: "unresolved-port-type",
  binding: "unresolved-binding",
  // Nothing refers to these two by a reference.
  notation: "invalid-reference",
  service: "invalid-reference",
} as const satisfies Record<SymbolKind, string>;

/** The likeliest reason why a name is unresolved. */
export type Guess =
  | { readonly kind: "other-kind"; readonly actual: SymbolKind }
  | { readonly kind: "other-namespace" | "misspelt"; readonly name: QName }
  | { readonly kind: "unknown-namespace" | "undefined" };

/** Authors mix up only what stands in the same attribute, or in its neighbour. */
const CONFUSED: readonly (readonly SymbolKind[])[] = [
  ["type", "element"],
  ["element", "attribute", "group", "attributeGroup"],
  ["portType", "binding"],
];

/** One speller for each kind and namespace, made when it is first needed. */
const spellersIn = memoised((table: SymbolTable) => {
  table.names.read();
  const spellers = new Map<string, Speller>();
  return ({ kind, namespace }: Slot): Speller => {
    const key = `${kind} ${namespace}`;
    let speller = spellers.get(key);
    if (speller) return speller;
    const builtIn = table.builtIns.all(kind, namespace).flatMap(({ name }) => name?.localName ?? []);
    spellers.set(key, (speller = spellerOf([...table.namesIn(kind, namespace), ...builtIn])));
    return speller;
  };
});

export const guessAt = memoised((slot: Slot): Guess => {
  const { table, kind, namespace, localName } = slot;
  const isConfusable = (other: SymbolKind): boolean =>
    kind === "message"
      ? // Not the other way round: that a missing element has its message's name is usual, and says nothing.
        other === "element" || other === "type"
      : other !== kind && CONFUSED.some((kinds) => kinds.includes(kind) && kinds.includes(other));
  const actual = SYMBOL_KINDS.filter(isConfusable).find((other) => table.lookup(other, slot));
  if (actual) return { kind: "other-kind", actual };

  const homes = table.namesakes(kind, localName).map(({ name }) => name.namespace);
  const [home = builtInHomeOf(slot)] = homes.sort();
  if (home !== undefined) return { kind: "other-namespace", name: { namespace: home, localName } };

  const nearest = spellersIn(table)(slot)(localName);
  if (nearest) return { kind: "misspelt", name: { namespace, localName: nearest } };
  return { kind: isKnownNamespace(slot) ? "undefined" : "unknown-namespace" };
});

function builtInHomeOf({ table, kind, namespace, localName }: Slot): string | undefined {
  if (kind === "type" && BUILT_IN_TYPES.has(localName)) return NS.xs;
  // SOAP 1.2's encoding has no Array and no arrayType, yet generators write them there.
  const older = namespace === NS.enc ? table.builtIns.all(kind, NS.soapenc) : [];
  return older.some(({ name }) => name?.localName === localName) ? NS.soapenc : undefined;
}

export function isKnownNamespace({ table, namespace }: Slot): boolean {
  const isBuiltIn = (kind: SymbolKind): boolean => table.builtIns.all(kind, namespace).length > 0;
  return table.modules.some((module) => module.targetNamespace === namespace) || SYMBOL_KINDS.some(isBuiltIn);
}

/** The local names that unresolved references have, or are likely misspellings of. */
export function namesMeantBy(references: readonly Reference[]): Set<string> {
  const names = new Set<string>();
  for (const { slot, written } of references) {
    const guess = slot && guessAt(slot);
    names.add(guess?.kind === "misspelt" ? guess.name.localName : written.slice(written.indexOf(":") + 1));
  }
  return names;
}

export function unresolvedProblem(reference: Reference, slot: Slot): Problem {
  const { written, attribute, toOriginal } = reference;
  const isInterface = slot.kind === "portType" && attribute.owner.namespace !== NS.wsdl;
  const what = isInterface ? "interface" : KIND_NAMES[slot.kind];
  const report = (message: string, replacement?: string): Problem =>
    workspaceProblem(CODES[slot.kind], occurrenceOf(reference).span, message, {
      replacements: replacement === undefined ? undefined : [replacement],
    });
  const absent = `There is no ${what} "${written}"`;
  if (toOriginal)
    return report(`${absent} in the redefined schema. Correct the name, or define it outside the redefine.`);

  const guess = guessAt(slot);
  const suggestion = "name" in guess ? writtenName(attribute.owner.scope, guess.name) : undefined;
  const isUnprefixed = !written.includes(":");
  const unprefixed = `${absent}: without a prefix, that is a name in ${describeNamespace(slot.namespace)}. Add a prefix, and define the ${what} under it.`;
  switch (guess.kind) {
    case "other-kind": {
      const defect = `"${written}" is ${withArticle(KIND_NAMES[guess.actual])}, not ${withArticle(what)}.`;
      const swaps = attribute.owner.localName === "part" && (guess.actual === "type" || guess.actual === "element");
      const otherwise = `Name ${withArticle(what)} here, or define one of that name.`;
      return report(`${defect} ${swaps ? `Write ${guess.actual}="${written}".` : otherwise}`);
    }
    case "other-namespace": {
      const where = `${absent} in ${describeNamespace(slot.namespace)}, but there is one in ${describeNamespace(guess.name.namespace)}.`;
      return report(`${where} ${adviceOnNamespace(reference, guess.name, suggestion)}`, suggestion);
    }
    case "misspelt": {
      const name = written.slice(0, written.indexOf(":") + 1) + guess.name.localName;
      return report(`${absent}. Did you mean "${name}"?`, name);
    }
    case "unknown-namespace":
      if (isUnprefixed) return report(unprefixed);
      return report(
        `${absent}: nothing in this contract is in ${describeNamespace(slot.namespace)}. Import it, or correct the prefix.`,
      );
    case "undefined":
      if (isUnprefixed && slot.namespace === NS.wsdl) return report(unprefixed);
      return report(`${absent} in ${describeNamespace(slot.namespace)}. Define it, or correct the name.`);
  }
}

/** No prefix can be declared for a name in no namespace, which mostly comes of a forgotten targetNamespace. */
function adviceOnNamespace(
  { slot, declaration, attribute }: Reference,
  meant: QName,
  suggestion: string | undefined,
): string {
  if (meant.namespace !== "") return suggestion ? `Write "${suggestion}".` : "Declare a prefix for it, and use that.";
  const written = slot?.namespace ?? "";
  // A standard's namespace is nobody's to fill.
  const isStandard = customaryPrefix(written) !== undefined;
  const { root } = attribute.owner.document;
  const own = declaration.module.targetNamespace || (root && valueOf(root, "targetNamespace"));
  const namespace = isStandard ? own || "urn:example:types" : written;
  const prefixed = writtenName(attribute.owner.scope, { ...meant, namespace });
  const naming = !isStandard ? "" : prefixed ? ` and write "${prefixed}"` : " and use a prefix for that";
  // Without a prefix of its own, the element itself would leave its namespace under xmlns="".
  const bare = attribute.owner.prefix === "" ? "" : ', or write the name without a prefix, under xmlns=""';
  return `Give its schema targetNamespace="${namespace}"${naming}${suggestion ? `, or write "${suggestion}"` : bare}.`;
}
