import type { XsdVersion } from "../../symbols/model";
import { intern } from "../../xml/names";
import { FACETS, FACETS_1_1 } from "../syntax";

// The structure of schema documents (XSD 1.0 appendix A), as a table.

/** A run of children. */
export interface Slot {
  readonly names: readonly string[];
  readonly required: boolean;
  readonly repeats: boolean;
  /** Only annotations come before it, and nothing after it. */
  readonly alone: boolean;
}

export interface Form {
  readonly attributes: ReadonlySet<string>;
  readonly required: readonly string[];
  readonly slots: readonly Slot[];
  /** One of the slots is required. */
  readonly needsChildren: boolean;
}

type Table = Readonly<Record<string, [attributes: string, children?: string]>>;

const OCCURS = "minOccurs maxOccurs";
const ATTRIBUTES = "attribute|attributeGroup* anyAttribute?";
const PARTICLE = "sequence|choice|all|group?";
const PARTICLES = "element|sequence|choice|group|any*";
const IN_ELEMENT = "simpleType|complexType? unique|key|keyref*";
const IN_COMPLEX_TYPE = `simpleContent|complexContent! ${PARTICLE} ${ATTRIBUTES}`;
const ELEMENT = "name! type nillable default fixed block";
const REDEFINABLE = "simpleType|complexType|group|attributeGroup";

/**
 * By name, by `parent/name` where the parent matters, or by `name@ref`. Attributes: `!` is required. Children:
 * `?`, `*` and `+` count, and `!` stands alone. Every element may have an id, and an annotation first.
 */
const TABLE: Table = {
  schema: ["targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault"],
  import: ["namespace schemaLocation"],
  include: ["schemaLocation!"],
  redefine: ["schemaLocation!", `annotation|${REDEFINABLE}*`],
  notation: ["name! public system"],
  annotation: ["", "documentation|appinfo*"],
  documentation: ["source"],
  appinfo: ["source"],
  "schema/element": [`${ELEMENT} final abstract substitutionGroup`, IN_ELEMENT],
  element: [`${ELEMENT} form ${OCCURS}`, IN_ELEMENT],
  "element@ref": [`ref ${OCCURS}`],
  "schema/attribute": ["name! type default fixed", "simpleType?"],
  attribute: ["name! type use default fixed form", "simpleType?"],
  "attribute@ref": ["ref use default fixed"],
  "schema/attributeGroup": ["name!", ATTRIBUTES],
  attributeGroup: ["ref!"],
  "schema/group": ["name!", "sequence|choice|all"],
  group: [`ref! ${OCCURS}`],
  sequence: [OCCURS, PARTICLES],
  choice: [OCCURS, PARTICLES],
  all: [OCCURS, "element*"],
  "group/sequence": ["", PARTICLES],
  "group/choice": ["", PARTICLES],
  "group/all": ["", "element*"],
  any: [`namespace processContents ${OCCURS}`],
  anyAttribute: ["namespace processContents"],
  "schema/complexType": ["name! mixed abstract block final", IN_COMPLEX_TYPE],
  complexType: ["mixed", IN_COMPLEX_TYPE],
  complexContent: ["mixed", "extension|restriction"],
  simpleContent: ["", "extension|restriction"],
  "complexContent/extension": ["base!", `${PARTICLE} ${ATTRIBUTES}`],
  "complexContent/restriction": ["base!", `${PARTICLE} ${ATTRIBUTES}`],
  "simpleContent/extension": ["base!", ATTRIBUTES],
  "simpleContent/restriction": ["base!", `simpleType? ${FACETS.join("|")}* ${ATTRIBUTES}`],
  "schema/simpleType": ["name! final", "restriction|list|union"],
  simpleType: ["", "restriction|list|union"],
  restriction: ["base", `simpleType? ${FACETS.join("|")}*`],
  list: ["itemType", "simpleType?"],
  union: ["memberTypes", "simpleType*"],
  ...Object.fromEntries(FACETS.map((name) => [name, ["value! fixed"]])),
  enumeration: ["value!"],
  pattern: ["value!"],
  unique: ["name!", "selector field+"],
  key: ["name!", "selector field+"],
  keyref: ["name! refer!", "selector field+"],
  selector: ["xpath!"],
  field: ["xpath!"],
};

/** The rows that XSD 1.1 adds or changes (its appendix A). */
function tableOf11(): Table {
  const wildcard = "namespace notNamespace notQName processContents";
  const body = `openContent? ${PARTICLE} ${ATTRIBUTES} assert*`;
  const inElement = "simpleType|complexType? alternative* unique|key|keyref*";
  const facets = `simpleType? ${FACETS_1_1.join("|")}*`;
  const changed = (key: string, attributes: string, children = TABLE[key]?.[1]): Table => ({
    [key]: [`${TABLE[key]?.[0] ?? ""} ${attributes}`, children],
  });
  return {
    ...TABLE,
    ...changed("schema", "defaultAttributes xpathDefaultNamespace"),
    ...changed("schema/element", "", inElement),
    ...changed("element", "targetNamespace", inElement),
    ...changed("schema/attribute", "inheritable"),
    ...changed("attribute", "targetNamespace inheritable"),
    ...changed("attribute@ref", "inheritable"),
    ...changed("all", "", "element|any|group*"),
    ...changed("group/all", "", "element|any|group*"),
    ...changed("schema/complexType", "defaultAttributesApply", `simpleContent|complexContent! ${body}`),
    ...changed("complexType", "defaultAttributesApply", `simpleContent|complexContent! ${body}`),
    ...changed("complexContent/extension", "", body),
    ...changed("complexContent/restriction", "", body),
    ...changed("simpleContent/extension", "", `${ATTRIBUTES} assert*`),
    ...changed("simpleContent/restriction", "", `${facets} ${ATTRIBUTES} assert*`),
    ...changed("restriction", "", facets),
    ...changed("selector", "xpathDefaultNamespace"),
    ...changed("field", "xpathDefaultNamespace"),
    override: ["schemaLocation!", `annotation|${REDEFINABLE}|element|attribute|notation*`],
    any: [`${wildcard} ${OCCURS}`],
    anyAttribute: [wildcard],
    openContent: ["mode", "any?"],
    defaultOpenContent: ["mode appliesToEmpty", "any"],
    "openContent/any": [wildcard],
    "defaultOpenContent/any": [wildcard],
    assert: ["test! xpathDefaultNamespace"],
    assertion: ["test! xpathDefaultNamespace"],
    alternative: ["test type xpathDefaultNamespace", "simpleType|complexType?"],
    explicitTimezone: ["value! fixed"],
    "unique@ref": ["ref"],
    "key@ref": ["ref"],
    "keyref@ref": ["ref"],
  };
}

/** By name, then by the parent's name, "@ref", or "" for anywhere else. */
type Forms = Map<string, Map<string, Form>>;

const FORMS = formsOf(TABLE);
let formsOf11: Forms | undefined;

function formsIn(xsd: XsdVersion): Forms {
  return xsd === "1.0" ? FORMS : (formsOf11 ??= formsOf(tableOf11()));
}

function formsOf(table: Table): Forms {
  const forms: Forms = new Map();
  for (const [key, [attributes, children = ""]] of Object.entries(table)) {
    const [, parent, name = "", ref] = /^(?:(\w+)\/)?(\w+)(@ref)?$/.exec(key) ?? [];
    const words = attributes.match(/\S+/g) ?? [];
    const isProse = name === "documentation" || name === "appinfo";
    const runs =
      `${children.startsWith("annotation") || name === "annotation" ? "" : "annotation?"} ${children}`.match(/\S+/g) ??
      [];
    const slots = runs.map((run) => ({
      names: (run.match(/\w+/g) ?? []).map(intern),
      required: /[\w+]$/.test(run),
      repeats: /[*+]$/.test(run),
      alone: run.endsWith("!"),
    }));
    const form: Form = {
      attributes: new Set([...words.map((word) => intern(word.replace("!", ""))), ...(isProse ? [] : ["id"])]),
      required: words.filter((word) => word.endsWith("!")).map((word) => intern(word.slice(0, -1))),
      slots,
      needsChildren: slots.some(({ required }) => required),
    };
    forms.set(intern(name), (forms.get(name) ?? new Map<string, Form>()).set(intern(parent ?? ref ?? ""), form));
  }
  return forms;
}

export function formOf(name: string, parent: string, hasRef: boolean, xsd: XsdVersion): Form | undefined {
  const forms = formsIn(xsd).get(name);
  const place = parent === "redefine" || parent === "override" ? "schema" : parent;
  return forms?.get(place) ?? (hasRef ? forms?.get("@ref") : undefined) ?? forms?.get("");
}

/** Whether an element of this name takes the attribute in some other place. */
export function takesElsewhere(name: string, attribute: string, xsd: XsdVersion): boolean {
  return [...(formsIn(xsd).get(name)?.values() ?? [])].some((form) => form.attributes.has(attribute));
}

export const LINKS: readonly string[] = ["import", "include", "redefine"];
export const TOP_LEVEL: readonly string[] = [
  "annotation",
  ...LINKS,
  ...REDEFINABLE.split("|"),
  "element",
  "attribute",
  "notation",
];

export const TOP_LEVEL_1_1: readonly string[] = [...TOP_LEVEL, "override", "defaultOpenContent"];

/** What XSD 1.1 adds. */
export const ELEMENTS_1_1 = new Set([
  ...["assert", "assertion", "alternative", "openContent", "defaultOpenContent", "override", "explicitTimezone"],
]);
export const ATTRIBUTES_1_1: Readonly<Record<string, readonly string[] | undefined>> = {
  schema: ["defaultAttributes", "xpathDefaultNamespace"],
  complexType: ["defaultAttributesApply"],
  element: ["targetNamespace"],
  attribute: ["targetNamespace", "inheritable"],
  any: ["notNamespace", "notQName"],
  anyAttribute: ["notNamespace", "notQName"],
  selector: ["xpathDefaultNamespace"],
  field: ["xpathDefaultNamespace"],
  unique: ["ref"],
  key: ["ref"],
  keyref: ["ref"],
};
