import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { memoised } from "../../symbols/memo";
import type { Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { resolveExactly, type Slot, standardNameFor } from "../../symbols/table";
import { gathering } from "../../wsdl/gathering";
import { describeNamespace, isQName, nameKey, splitName } from "../../xml/names";
import { customaryPrefix, NS } from "../../xml/namespaces";
import { xmlProblem } from "../../xml/rules";
import { undeclaredPrefixMessage } from "../../xml/scopes";
import { nameSpan, valueSpan } from "../../xml/spans";
import { BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { isSuperseded } from "../../xsd/overrides";
import { workspaceProblem } from "../rules";
import type { LinkCheck } from "./links";
import { isKnownNamespace, unresolvedProblem } from "./unresolved";

/** The references that may have a problem. Only where a name has come or gone does it look at all of them again. */
const doubtfulIn = memoised((module: Module) => {
  module.symbols.names.read();
  const visible = module.kind === "schema" ? namespacesVisibleIn(module) : undefined;
  const isDoubtful = ({ slot, toOriginal }: Reference): boolean => {
    if (!slot || toOriginal) return true;
    if (slot.definitions.length === 0) return !isBuiltInType(slot);
    return visible !== undefined && !visible.has(slot.namespace);
  };
  return gathering(({ references }) => (references.some(isDoubtful) ? references.filter(isDoubtful) : undefined));
});

export function checkReferences(module: Module, links: LinkCheck, problems: Problem[]): void {
  const visible = module.kind === "schema" ? namespacesVisibleIn(module) : undefined;
  const { document } = module.node;
  const undeclared = links.reportedPrefixes.get(document) ?? new Set<string>();
  links.reportedPrefixes.set(document, undeclared);
  for (const reference of doubtfulIn(module)(module)) {
    const { slot } = reference;
    if (isSuperseded(reference.attribute.owner, module.symbols)) continue;
    if (!slot || (!resolveExactly(reference) && !isQName(reference.written))) {
      links.unresolved.push(reference);
      reportUnreadable(reference, undeclared, problems);
    } else if (isStackType(reference, slot)) {
      if (undeclared.size < undeclared.add(nameKey(slot)).size) problems.push(stackTypeProblem(reference));
    } else if (!resolveExactly(reference)) {
      links.unresolved.push(reference);
      reportUnresolved(reference, slot, links, undeclared, problems);
    } else if (visible && !visible.has(slot.namespace) && !isBuiltInType(slot)) {
      visible.add(slot.namespace);
      problems.push(missingImport(reference, slot));
    }
  }
}

function namespacesVisibleIn({ targetNamespace, links }: Module): Set<string> {
  const imported = links.filter(({ kind }) => kind === "import").map(({ namespace }) => namespace?.value.trim() ?? "");
  // A link that leads to another namespace than it should is reported as that.
  const reached = links.flatMap(({ target }) => target?.targetNamespace ?? []);
  return new Set([targetNamespace, NS.xsi, ...imported, ...reached]);
}

function isBuiltInType({ kind, namespace, localName }: Slot): boolean {
  return namespace === NS.xs && kind === "type" && BUILT_IN_TYPES.has(localName);
}

function reportUnreadable(reference: Reference, undeclared: Set<string>, problems: Problem[]): void {
  const { written, attribute } = reference;
  const { span } = occurrenceOf(reference);
  const { prefix } = splitName(written);
  if (!isQName(written)) {
    const defect = written === "" ? `"${attribute.name}" is empty` : `${quoted(written)} is not a name`;
    problems.push(workspaceProblem("invalid-reference", span, `${defect}. Write a name, as in prefix:name.`));
  } else if (!undeclared.has(prefix)) {
    undeclared.add(prefix);
    problems.push(
      xmlProblem("undeclared-prefix", { ...span, to: span.from + prefix.length }, undeclaredPrefixMessage(prefix)),
    );
  }
}

function reportUnresolved(
  reference: Reference,
  slot: Slot,
  links: LinkCheck,
  reported: Set<string>,
  problems: Problem[],
): void {
  if (links.incomplete.has(slot.namespace)) return;
  const link = links.unanswered.get(slot.namespace);
  if (!link) {
    const problem = unresolvedProblem(reference, slot);
    // A namespace that holds nothing at all is one mistake, however many names and prefixes lead to it.
    const { prefix } = splitName(reference.written);
    const isAstray = prefix !== "" && !problem.replacements && !isKnownNamespace(slot);
    const key = `{${slot.namespace}}`;
    if (!isAstray || !reported.has(key)) problems.push(problem);
    if (isAstray) reported.add(key);
    return;
  }
  links.incomplete.add(slot.namespace);
  const message =
    `No ${link.kind === "import" ? "schema" : "document"} of this contract is for ${describeNamespace(slot.namespace)}, which ${reference.written} needs. ` +
    `Add a ${link.kind === "import" ? "schemaLocation" : "location"}, or map the namespace in a catalog.`;
  const span = link.namespace ? valueSpan(link.namespace) : nameSpan(link.node);
  const related = [{ span: occurrenceOf(reference).span, message: "The namespace is used here." }];
  problems.push(workspaceProblem("import-not-found", span, message, { related }));
}

function missingImport(reference: Reference, { namespace }: Slot): Problem {
  const prefix = reference.declaration.module.node.prefix;
  const fix = `<${prefix && `${prefix}:`}import${namespace && ` namespace="${namespace}"`}/>`;
  const message =
    `${reference.written} is in ${describeNamespace(namespace)}, which this schema does not import. ` +
    `Strict tools refuse that: add ${fix}.`;
  return workspaceProblem("missing-import", occurrenceOf(reference).span, message);
}

/** Whether only a SOAP stack knows the type, and no schema. */
function isStackType(reference: Reference, { namespace, definitions }: Slot): boolean {
  if (definitions.length > 0) return false;
  return namespace === NS.apachesoap ? !!resolveExactly(reference) : !!standardNameFor(reference);
}

function stackTypeProblem(reference: Reference): Problem {
  const meant = standardNameFor(reference);
  const known = meant
    ? `Some generators write it for ${customaryPrefix(meant.namespace)}:${meant.localName}, and Castile reads it so`
    : "Axis, PHP and Castile know it";
  const message = `No schema defines "${reference.written}". ${known}, but other tools may not. If the contract is yours, use a name that a schema defines.`;
  return workspaceProblem("stack-type", occurrenceOf(reference).span, message);
}
