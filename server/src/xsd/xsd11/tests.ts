// The `test` attributes of assertions and alternatives, as expressions.

import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import type { Schema } from "../model";
import { xpathNamespaceOf } from "../syntax";
import type { StaticContext } from "../typed-xpath/cursor";
import { parseXPath } from "../typed-xpath/parse";
import type { Expression } from "../typed-xpath/syntax";
import { Malformed } from "../typed-xpath/tokens";

export interface Test {
  readonly attribute: XmlAttribute;
  readonly expression: Expression;
}

export function staticContextOf(host: XmlElement, schema: Schema): StaticContext {
  const setting = (attributeOf(host, "xpathDefaultNamespace") ?? attributeOf(schema.node, "xpathDefaultNamespace"))
    ?.value;
  return {
    scope: host.scope,
    // A chameleon's target namespace is its includer's.
    defaultNamespace:
      setting?.trim() === "##targetNamespace" ? schema.targetNamespace : xpathNamespaceOf(host, schema.node),
    variables: host.localName === "alternative" ? [] : ["value"],
  };
}

const parsed = new WeakMap<Schema, WeakMap<XmlElement, Test | Malformed>>();

/** Undefined where the element has no test. */
export function readTest(host: XmlElement, schema: Schema): Test | Malformed | undefined {
  let known = parsed.get(schema);
  if (!known) parsed.set(schema, (known = new WeakMap()));
  let test = known.get(host);
  const attribute = test ? undefined : attributeOf(host, "test");
  if (attribute) {
    const expression = parseXPath(attribute.value, staticContextOf(host, schema));
    known.set(host, (test = expression instanceof Malformed ? expression : { attribute, expression }));
  }
  return test;
}

/** Undefined too where it is malformed, which is reported in the schema. */
export function testOf(host: XmlElement, schema: Schema): Test | undefined {
  const test = readTest(host, schema);
  return test instanceof Malformed ? undefined : test;
}
