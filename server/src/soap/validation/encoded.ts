import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import { quoted } from "../../base/wording";
import { splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { isInstanceDraft, isSchemaDraft } from "../../xml/schema-drafts";
import { resolveName, undeclaredPrefixMessage } from "../../xml/scopes";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { isBlank, trimSpace } from "../../xml/white-space";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { typeOf } from "../../xsd/derivation";
import { describeType } from "../../xsd/describe";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { derivesFrom } from "../../xsd/substitution";
import { MOST_PROBLEMS, textSpan, type ValidationOptions } from "../../xsd/validate";
import { checkAttributes } from "../../xsd/validation/attributes";
import { planOf } from "../../xsd/validation/plan";
import type { Run } from "../../xsd/validation/run";
import { checkValue } from "../../xsd/validation/values";
import { type ArrayShape, arrayShapeOf, isEncodingNamespace } from "../arrays";
import { isTrue } from "../envelope";
import type { MessageTypes } from "../message-types";
import { bodyEntriesOf, idAttributeOf, pointerOf, type References, referencesIn } from "../references";
import { soapProblem } from "../rules";
import { type Message, symbolsOf } from "./context";
// eslint-disable-next-line castile/no-circles -- An array's items are encoded values again.
import { checkArray, isArray } from "./encoded-arrays";
// eslint-disable-next-line castile/no-circles -- So are a struct's members.
import { checkMembers } from "./encoded-structs";

/** What an encoded value should be. An array inside an array has a shape, but no type. */
export type Expectation = ElementDeclaration | TypeDefinition | ArrayShape;

/** Validates SOAP-encoded values: a graph, in which the schema gives types and names but not the XML's form. */
export class EncodedGraph implements Run {
  readonly problems: Problem[] = [];
  readonly ids: Run["ids"] = new Map();
  readonly idReferences: Run["idReferences"] = [];
  readonly symbols: Run["symbols"];
  readonly options: ValidationOptions;
  private readonly references: References;
  private readonly pending: [XmlElement, Expectation][] = [];
  /** A value that is shared, or part of a cycle, is checked once. */
  private readonly checked = new Set<XmlElement>();

  constructor(
    readonly message: Message,
    options: ValidationOptions,
  ) {
    this.symbols = symbolsOf(message);
    this.references = referencesIn(message.envelope);
    this.options = {
      ...options,
      ignoreAttribute: (attribute) =>
        attribute.namespace !== "" ||
        attribute === idAttributeOf(attribute.owner) ||
        !!options.ignoreAttribute?.(attribute),
    };
  }

  checkBody(body: XmlElement, types: MessageTypes): Problem[] {
    for (const id of this.references.duplicates) {
      this.invalid(
        valueSpan(id),
        `The id ${quoted(id.value)} is already in use, so a reference could mean either value.`,
      );
    }
    const entries = bodyEntriesOf(this.message.envelope);
    const [wrapper] = entries;
    // SOAP 1.1 §7.1: the name of a response's wrapper has no meaning.
    if (types.wrapper && wrapper && this.message.direction === "response") this.expect(wrapper, types.wrapper);
    else checkMembers(this, body, entries, types.body, "body");
    return this.finish(types.wrapper);
  }

  checkValue(element: XmlElement, expected: Expectation): Problem[] {
    this.expect(element, expected);
    return this.finish(undefined);
  }

  expect(accessor: XmlElement, expected: Expectation): void {
    this.pending.push([accessor, expected]);
  }

  /** Whether a reference leads to the element. */
  isTarget(element: XmlElement): boolean {
    const id = idAttributeOf(element);
    return id !== undefined && this.references.used.has(id.value);
  }

  invalid(span: Span, message: string): void {
    this.problems.push(soapProblem("invalid-encoding", span, message));
  }

  private finish(wrapper: ElementDeclaration | undefined): Problem[] {
    for (const [accessor, expected] of this.pending) {
      if (this.problems.length >= MOST_PROBLEMS) break;
      this.check(accessor, expected, expected === wrapper);
    }
    return this.problems;
  }

  private check(accessor: XmlElement, expected: Expectation, isWrapper: boolean): void {
    const declaration = "kind" in expected && expected.kind === "element" ? expected : undefined;
    const declared = !("kind" in expected) ? ANY_TYPE : expected.kind === "element" ? typeOf(expected) : expected;
    const value = this.valueOf(accessor);
    if (declared && value !== accessor) this.options.observe?.(accessor, declaration, declared);
    if (!value || !declared || this.checked.has(value)) return;
    this.checked.add(value);
    const type = isWrapper ? declared : this.typeOfValue(value, declared);
    this.options.observe?.(value, declaration, type);
    if (value.attributes.some(saysNull)) return;

    const plan = planOf(type);
    const shape = "kind" in expected ? arrayShapeOf(type) : expected;
    if (plan.content?.kind === "simple") {
      const { datatype } = plan.content;
      if (this.options.skipValue?.(value, value.text, datatype)) return;
      if (value.children[0])
        this.invalid(
          nameSpan(value.children[0]),
          `<${accessor.name}> takes a value of ${describeType(type)}, not elements.`,
        );
      else checkValue(this, value, value.text, datatype, declaration?.value);
    } else if (type === ANY_TYPE && !shape && !isArray(value)) {
      for (const child of value.children) this.expect(child, ANY_TYPE);
    } else if (
      !isBlank(value.text) &&
      !this.options.skipValue?.(value, value.text, undefined) &&
      !(plan.content?.kind === "elements" && plan.content.mixed && !shape)
    ) {
      this.invalid(
        textSpan(value),
        `<${accessor.name}> holds only elements. Remove the text ${quoted(trimSpace(value.text), 40)}.`,
      );
    } else if (shape || isArray(value)) {
      checkArray(this, value, shape, type);
    } else if (plan.content) {
      checkAttributes(this, value, plan);
      checkMembers(this, value, value.children, type, isWrapper ? "wrapper" : "struct");
    }
  }

  /** Follows references. Undefined where they lead nowhere, or out of the envelope. */
  private valueOf(accessor: XmlElement): XmlElement | undefined {
    const passed = new Set<XmlElement>();
    let value = accessor;
    for (let pointer = pointerOf(value); pointer; pointer = pointerOf(value)) {
      const { attribute, id } = pointer;
      if (id === undefined || this.options.skipValue?.(attribute, attribute.value, undefined)) return undefined;
      if (value.children.length > 0 || !isBlank(value.text)) {
        this.invalid(
          nameSpan(value),
          `<${value.name}> refers to its value, so it must be empty. Remove its content, or ${attribute.name}.`,
        );
      }
      const target = this.references.byId.get(id);
      if (!target) {
        const near = this.references.byId.size < 1_000 ? nearestName(id, this.references.byId.keys()) : undefined;
        this.invalid(
          valueSpan(attribute),
          `No element has the id ${quoted(id)}. ${near ? `Did you mean ${quoted(near)}?` : "Add the value, or correct the reference."}`,
        );
      } else if (passed.has(target)) {
        this.invalid(valueSpan(attribute), "These references lead in a circle, and never to a value.");
      }
      if (!target || passed.has(target)) return undefined;
      passed.add((value = target));
    }
    return value;
  }

  /** What `xsi:type` names, where that says more than the contract does. */
  private typeOfValue(value: XmlElement, declared: TypeDefinition): TypeDefinition {
    const attribute = attributeOf(value, "type", NS.xsi);
    if (!attribute || this.options.skipValue?.(attribute, attribute.value, undefined)) return declared;
    const name = resolveName(value.scope, attribute.value);
    if (!name) {
      this.invalid(valueSpan(attribute), undeclaredPrefixMessage(splitName(attribute.value.trim()).prefix));
      return declared;
    }
    const named = this.symbols.lookup("type", name);
    // PHP sends an array with keys as a map.
    if (named && name.namespace === NS.apachesoap && isEncodingNamespace(declared.name?.namespace ?? "")) return named;
    if (named && (declared === ANY_TYPE || derivesFrom(named, declared))) return named;
    // Stacks write soapenc:string for xs:string, xs:string for an enumeration, and soapenc:Array for any array.
    const isGeneric = isEncodingNamespace(name.namespace) || isSchemaDraft(name.namespace) || named === ANY_TYPE;
    if (declared === ANY_TYPE || isGeneric || (named && datatypeOf(named) && datatypeOf(declared))) return declared;
    const what = named
      ? `${describeType(named)} is not derived from`
      : `The contract has no type ${quoted(attribute.value)}. The value is read as`;
    this.problems.push(
      soapProblem(
        "irregular-encoding",
        valueSpan(attribute),
        `${what} ${describeType(declared)}, which the contract has here.`,
      ),
    );
    return declared;
  }
}

function saysNull({ namespace, localName, value }: XmlAttribute): boolean {
  const isInstance = namespace === NS.xsi || isInstanceDraft(namespace);
  return isInstance && (localName === "nil" || localName === "null") && isTrue(value);
}
