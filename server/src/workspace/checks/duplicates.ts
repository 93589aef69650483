import type { Problem } from "../../base/problem";
import { withArticle } from "../../base/wording";
import { KIND_NAMES } from "../../symbols/kinds";
import type { Declaration, Definition } from "../../symbols/model";
import { nameKey } from "../../xml/names";
import { resolveName } from "../../xml/scopes";
import { valueSpan } from "../../xml/spans";
import { walk, type XmlElement } from "../../xml/tree";
import { tokensOf } from "../../xml/white-space";
import { isSuperseded } from "../../xsd/overrides";
import { workspaceProblem } from "../rules";
import { fileNameOf } from "../uris";

/** Reports each definition of a name but the first. */
export function checkDuplicates({ definitions, module }: Declaration, problems: Problem[]): void {
  for (let index = 0; index < definitions.length; index++) {
    const definition = definitions[index] as Definition;
    const { slot } = definition;
    slot.read();
    if (slot.definitions.length === 1) continue;
    const { symbols } = module;
    const isInForce = ({ nameAttribute }: Definition): boolean => !isSuperseded(nameAttribute.owner, symbols);
    if (!isInForce(definition)) continue;
    // Under XSD 1.1, what an override replaces is out of force, so an override is a definition like any other.
    const builds = ({ replaces, declaration }: Definition): boolean =>
      replaces && (symbols.xsd === "1.0" || declaration.node.localName === "redefine");
    // Redefinitions in different schemas form a chain; two in one schema clash.
    const first = slot.definitions.find(
      (other) =>
        builds(other) === builds(definition) &&
        (!builds(other) || other.declaration.module === module) &&
        isInForce(other),
    );
    if (first && first !== definition) problems.push(duplicateProblem(definition, first));
  }
}

function duplicateProblem({ kind, name, nameAttribute, declaration }: Definition, first: Definition): Problem {
  const [node, firstNode] = [nameAttribute.owner, first.nameAttribute.owner];
  const isCopy = declaration.module !== first.declaration.module && meaningOf(node) === meaningOf(firstNode);
  const where = node.document === firstNode.document ? "this file" : `"${fileNameOf(firstNode.document.uri)}"`;
  const message = `There is already ${withArticle(KIND_NAMES[kind])} "${name.localName}" in ${where}. Rename or remove one of them.`;
  const related = [{ span: valueSpan(first.nameAttribute), message: "The first definition is here." }];
  return workspaceProblem(isCopy ? "duplicate-copy" : "duplicate-name", valueSpan(nameAttribute), message, { related });
}

const QNAME_ATTRIBUTES = /^(?:type|ref|base|itemType|memberTypes|substitutionGroup|refer|element|message|binding)$/;

/** What a declaration says, without its layout, prefixes and documentation. */
function meaningOf(top: XmlElement): string {
  const lines: string[] = [];
  walk(top, ({ localName, attributes, scope, children }) => {
    if (isProse(localName)) return false;
    const values = attributes.map(({ name, value }) => {
      const tokens = QNAME_ATTRIBUTES.test(name)
        ? tokensOf(value).map((token) => resolveName(scope, token))
        : undefined;
      return `${name}=${tokens?.map((token) => token && nameKey(token)).join(" ") ?? value}`;
    });
    lines.push(
      `${localName} ${values.sort().join(" ")} ${children.filter((child) => !isProse(child.localName)).length}`,
    );
    return true;
  });
  return lines.join("\n");
}

function isProse(localName: string): boolean {
  return localName === "annotation" || localName === "documentation";
}
