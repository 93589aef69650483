import { positionAt } from "../../base/lines";
import type { Contract } from "../../workspace/contract";
import { BUILT_IN_SCHEME, fileNameOf } from "../../workspace/uris";
import { documentationOf } from "../../xsd/documentation";
import { type Component, nameOf } from "../occurrences/occurrence";
import { code, codeBlock, plain, shortened } from "./markdown";
import { describeBuiltIn, describeConstraint, describeDefinedType, describeLocal, type Description } from "./schema";
import { structureOf } from "./structure";
import { describeWsdl } from "./wsdl";

const MOST_DOCUMENTATION = 2000;

/** Markdown of bounded length, in which the contract's own words are only text. Endpoints need the `contract`. */
export function describeComponent(component: Component, contract?: Contract): string {
  const { signature, documentation = "", facts = [] } = descriptionOf(component, contract);
  const prose = plain(shortened(documentationOf(component.node) || documentation, MOST_DOCUMENTATION));
  return [codeBlock(signature), prose, ...facts, sourceOf(component)].filter(Boolean).join("\n\n");
}

function descriptionOf(component: Component, contract: Contract | undefined): Description {
  switch (component.kind) {
    case "builtInType":
      return describeBuiltIn(component);
    case "simpleType":
    case "complexType":
      return describeDefinedType(component);
    case "element":
    case "attribute":
      return describeLocal(component);
    case "group":
    case "attributeGroup":
      return { signature: structureOf(`${component.kind} ${nameOf(component)}`, component) };
    case "key":
    case "keyref":
    case "unique":
      return describeConstraint(component);
    case "notation":
      return { signature: [`notation ${nameOf(component)}`] };
    default:
      return describeWsdl(component, contract);
  }
}

function sourceOf({ node, name }: Component): string {
  if (!node) return "";
  const { document, start } = node;
  const place = document.uri.startsWith(BUILT_IN_SCHEME)
    ? "Built in"
    : plain(`${shortened(fileNameOf(document.uri), 100).replace(/\s+/g, " ")}:${positionAt(document, start).line + 1}`);
  return typeof name === "object" && name.namespace !== "" ? `${place} · ${code(name.namespace)}` : place;
}
