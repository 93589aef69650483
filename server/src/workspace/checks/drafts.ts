import type { Problem } from "../../base/problem";
import type { Module, Reference } from "../../symbols/model";
import { gathering } from "../../wsdl/gathering";
import { splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { draftDeclarationOf } from "../../xml/schema-drafts";
import { valueSpan } from "../../xml/spans";
import type { XmlAttribute } from "../../xml/tree";
import { xsdProblem } from "../../xsd/rules";

function draftOf({ slot, attribute, written }: Reference): XmlAttribute | undefined {
  return slot?.namespace === NS.xs ? draftDeclarationOf(attribute.owner.scope, splitName(written).prefix) : undefined;
}

const draftsUsedIn = gathering(({ references }) =>
  references.some(draftOf) ? references.flatMap((reference) => draftOf(reference) ?? []) : undefined,
);

/** Reports each declaration of a draft of XML Schema that the module uses. */
export function checkDrafts(module: Module, problems: Problem[]): void {
  const { scope, prefix } = module.node;
  const own = module.kind === "schema" ? draftDeclarationOf(scope, prefix) : undefined;
  const used = new Set([...(own ? [own] : []), ...draftsUsedIn(module)]);
  for (const declaration of used) {
    const message = `This is the namespace of a draft of XML Schema. Castile reads it as "${NS.xs}", but newer tools refuse it. If the contract is yours, write that.`;
    problems.push(xsdProblem("draft-schema", valueSpan(declaration), message, { replacements: [NS.xs] }));
  }
}
