import { BUILT_IN_SCHEME } from "../../workspace/uris";
import type { XmlElement } from "../../xml/tree";
import { documentationOf } from "../../xsd/documentation";
import { describeComponent } from "../descriptions/component";
import { describeKeyword } from "../descriptions/keyword";
import { plain } from "../descriptions/markdown";
import type { Component } from "../occurrences/occurrence";

/** What a hover would say of it. */
export function documentationFor(component: Component): () => string {
  return () => {
    const isLocal = component.kind === "element" || component.kind === "attribute";
    const isKeyword = isLocal && component.node.document.uri.startsWith(`${BUILT_IN_SCHEME}:`);
    return isKeyword ? describeKeyword(component) : describeComponent(component);
  };
}

export function proseOf(node: XmlElement | undefined): string {
  return plain(documentationOf(node));
}
