import { lineEndOf } from "../../base/lines";
import type { Problem } from "../../base/problem";
import { indentationAt } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { insertion } from "../../base/text-edits";
import { listOf } from "../../base/wording";
import { substitutesFor } from "../../soap/samples/alternatives";
import { draftElement } from "../../soap/samples/elements";
import { escapeAttribute } from "../../xml/escape";
import { attributeSpan, endNameSpan, nameSpan, valueSpan } from "../../xml/spans";
import { declarationsOf, type XmlElement } from "../../xml/tree";
import type { AttributeUse } from "../../xsd/attributes";
import type { Mismatch } from "../../xsd/content-model/siblings";
import { sampleValue } from "../../xsd/datatypes/sample";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { mismatchOf, missingAttributeOf } from "../../xsd/validation/mismatches";
import type { Action } from "./action";
import { Change, withOwnLines } from "./change";

const MOST_REPEATS = 50;

/** For a message that departs from its schema. Undefined for any other problem. */
export function messageFixes(problem: Problem): Action[] | undefined {
  const attribute = missingAttributeOf(problem);
  if (attribute) return [addAttribute(attribute.element, attribute.use)];
  const mismatch = mismatchOf(problem);
  if (!mismatch) return undefined;
  switch (mismatch.kind) {
    case "missing":
      return addMissing(mismatch);
    case "misplaced":
      return [move(mismatch)];
    case "misspelt":
    case "wrong-namespace":
      return [rename(mismatch.element, mismatch.meant)];
    default:
      return [{ title: `Remove <${mismatch.element.name}>`, change: new Change().remove(mismatch.element) }];
  }
}

function addMissing({ parent, before, missing }: Mismatch & { kind: "missing" }): Action[] {
  const drafts = missing.flatMap(({ options, times }) => {
    const [declaration] = options.flatMap((leaf) => (leaf.kind === "element" ? substitutesFor(leaf) : []));
    const draft = declaration && draftElement(declaration.schema.symbols, declaration);
    return draft ? Array.from({ length: Math.min(times, MOST_REPEATS) }, () => draft) : [];
  });
  if (drafts.length === 0) return [];
  const change = new Change().insert(
    parent,
    before ? parent.children.indexOf(before) : parent.children.length,
    ...drafts,
  );
  const names = [...new Set(drafts.map(({ name }) => `<${name.localName}>`))];
  return [{ title: `Add ${listOf(names, "and", 4)}`, change, preferred: true }];
}

function addAttribute(element: XmlElement, { name, declaration, value: constraint }: AttributeUse): Action {
  const change = new Change();
  const prefixes = change.prefixesAt(element);
  const type = typeOf(declaration);
  const datatype = type && datatypeOf(type);
  const sample =
    constraint?.attribute.value ?? (datatype && sampleValue(datatype, { name: name.localName, ordinal: 0 })) ?? "";
  const value = typeof sample === "string" ? sample : (prefixes.write(sample) ?? "");
  const last = element.attributes.at(-1);
  const offset = rangeOf(last ? attributeSpan(last) : nameSpan(element)).end;
  change.edit(element.document, insertion(offset, ` ${prefixes.writeAttribute(name)}="${escapeAttribute(value)}"`));
  return { title: `Add the attribute "${name.localName}"`, change, preferred: true };
}

function move({ element, belongs, sibling }: Mismatch & { kind: "misplaced" }): Action {
  const { document } = element;
  const margin = indentationAt(document.text, sibling.start);
  const lead = margin === undefined ? "" : lineEndOf(document.text) + margin;
  const offset = belongs === "after" ? sibling.end : withOwnLines(sibling).start;
  const change = new Change()
    .remove(element)
    .edit(document, insertion(offset, lead + document.text.slice(element.start, element.end)));
  return { title: `Move <${element.name}> ${belongs} <${sibling.name}>`, change, preferred: true };
}

function rename(element: XmlElement, { name }: ElementDeclaration): Action {
  const change = new Change();
  const written = change.prefixesAt(element).writeElement(name);
  const tag = written ?? name.localName;
  // A name in no namespace can be written only once the default namespace is out of the way.
  const own = declarationsOf(element).find((declaration) => declaration.name === "xmlns");
  if (written === undefined && own) change.replace(valueSpan(own), "");
  change.replace(nameSpan(element), written === undefined && !own ? `${tag} xmlns=""` : tag);
  if (endNameSpan(element).from > 1) change.replace(endNameSpan(element), tag);
  return { title: `Change to <${tag}${written === undefined ? ' xmlns=""' : ""}>`, change, preferred: true };
}
