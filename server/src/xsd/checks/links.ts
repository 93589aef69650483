import type { Problem } from "../../base/problem";
import type { Link, Module } from "../../symbols/model";
import { describeNamespace } from "../../xml/names";
import { nameSpan, valueSpan } from "../../xml/spans";
import { trimSpace } from "../../xml/white-space";
import { circleTest } from "../circles";
import type { Schema } from "../model";
import { xsdProblem } from "../rules";
import { isSchemaContent, tokenOf } from "../syntax";

/** XSD 1.0 §4.2: the namespaces on the two sides of an import, include or redefine. */
export function checkLink(link: Link, schema: Schema): Problem | undefined {
  const { targetNamespace } = schema;
  const { kind, node, namespace, location, target } = link;
  const found = target && (tokenOf(target.node, "targetNamespace") ?? "");
  if (kind === "redefine" && location && redefinesItself(schema)) {
    return xsdProblem(
      "invalid-redefine",
      valueSpan(location),
      "This schema ends up redefining itself. Remove one redefine.",
    );
  }
  if (kind !== "import") {
    if (!found || !location || found === targetNamespace) return undefined;
    const message = `That schema is for ${describeNamespace(found)}, and this one for ${describeNamespace(targetNamespace)}. Use import for another namespace.`;
    return xsdProblem("import-namespace", valueSpan(location), message);
  }
  const imported = trimSpace(namespace?.value ?? "");
  const span = namespace ? valueSpan(namespace) : nameSpan(node);
  if (found !== undefined && found !== imported) {
    const advice = found === "" ? 'Remove "namespace", or use include.' : `Write namespace="${found}".`;
    const message = `The import is for ${describeNamespace(imported)}, but that schema is for ${describeNamespace(found)}. ${advice}`;
    return xsdProblem("import-namespace", span, message, { replacements: namespace && found ? [found] : undefined });
  }
  if (imported !== (tokenOf(schema.node, "targetNamespace") ?? "")) return undefined;
  const message = `This schema is itself for ${describeNamespace(imported)}, so it cannot import that. ${location ? "Use include." : "Remove the import."}`;
  return xsdProblem("import-own-namespace", span, message);
}

const redefinesItself = circleTest<Module>(({ links, symbols }) =>
  links
    .filter(
      ({ kind, node }) => kind === "redefine" && node.children.some((child) => isSchemaContent(child, symbols.xsd)),
    )
    .map(({ target }) => target),
);
