import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { listOf, quoted } from "../../base/wording";
import { describeNamespace } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { nameSpan } from "../../xml/spans";
import { attributeOf, UNBOUND, type XmlElement } from "../../xml/tree";
import { isBlank, trimSpace } from "../../xml/white-space";
import { xsdProblem } from "../rules";
import { isForVersion } from "../syntax";
import { textSpan } from "../validation/text";
import { checkCombinations } from "./combinations";
import type { Findings } from "./findings";
import { ELEMENTS_1_1, type Form, formOf, type Slot, TOP_LEVEL, TOP_LEVEL_1_1 } from "./grammar";
import { checkSettings } from "./settings";

/** Checks one child of `xs:schema` against the grammar. */
export function checkStructure(top: XmlElement, findings: Findings): void {
  const { xsd } = findings;
  if (!isForVersion(top, xsd)) return;
  const allowed = xsd === "1.1" ? TOP_LEVEL_1_1 : TOP_LEVEL;
  if (top.namespace !== NS.xs || !allowed.includes(top.localName)) return reportStranger(top, allowed, findings);
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { localName } = node;
    const hasRef =
      (localName === "element" || localName === "attribute" || xsd === "1.1") && attributeOf(node, "ref") !== undefined;
    const form = formOf(localName, node.parent?.localName ?? "", hasRef, xsd) as Form;
    checkSettings(node, form, findings);
    if (localName === "documentation" || localName === "appinfo") continue;
    if (node.text !== "") checkText(node, findings);
    checkCombinations(node, findings);
    if (node.children.length > 0 || form.needsChildren) checkChildren(node, form.slots, findings, pending);
  }
}

export function checkText(node: XmlElement, { problems }: Findings): void {
  if (isBlank(node.text)) return;
  const home = node.localName === "annotation" ? "documentation" : "annotation";
  const message = `<${node.name}> cannot hold text. Remove ${quoted(trimSpace(node.text), 40)}, or move it into ${tag(node, home)}.`;
  problems.push(xsdProblem("schema-element", textSpan(node), message));
}

/** Adds the children that have a form here to `accepted`. */
function checkChildren(node: XmlElement, slots: readonly Slot[], findings: Findings, accepted: XmlElement[]): void {
  let at = -1;
  let previous: XmlElement | undefined;
  let filled = 0;
  let hasStranger = false;
  for (let place = 0; place < node.children.length; place++) {
    const child = node.children[place] as XmlElement;
    if (!isForVersion(child, findings.xsd)) continue;
    const index = child.namespace === NS.xs ? slotFor(slots, child.localName) : -1;
    const slot = slots[index];
    if (!slot) {
      reportStranger(
        child,
        slots.flatMap(({ names }) => names),
        findings,
      );
      hasStranger = true;
      continue;
    }
    accepted.push(child);
    const isExcluded = index > 0 && at > 0 && (slot.alone || slots[at]?.alone === true);
    if (previous && (index < at || (index === at && !slot.repeats) || isExcluded)) {
      const isSecond = !slot.repeats && (filled & (1 << index)) !== 0;
      findings.problems.push(misplaced(child, previous, isSecond ? "second" : isExcluded ? "excluded" : "late", slot));
    } else {
      at = index;
      previous = child;
    }
    filled |= 1 << index;
  }
  for (let index = 1; index < slots.length && !hasStranger; index++) {
    const { required, names } = slots[index] as Slot;
    if (!required || (filled & (1 << index)) !== 0 || (node.localName !== "group" && attributeOf(node, "ref")))
      continue;
    const message = `<${node.name}> needs ${listOf(names.map((name) => tag(node, name)))} inside.`;
    findings.problems.push(xsdProblem("schema-element", nameSpan(node), message));
  }
}

function slotFor(slots: readonly Slot[], name: string): number {
  for (let index = 0; index < slots.length; index++) if ((slots[index] as Slot).names.includes(name)) return index;
  return -1;
}

function misplaced(child: XmlElement, previous: XmlElement, why: "second" | "excluded" | "late", slot: Slot): Problem {
  const parent = `<${child.parent?.name}>`;
  const inner = child.localName.endsWith("Content") ? child : previous;
  const message = {
    second: `${parent} can have only one ${listOf(slot.names.map((name) => tag(child, name)))}. Merge them, or remove this one.`,
    excluded: `<${child.name}> cannot stand beside <${previous.name}>. Move the rest into the extension or restriction in <${inner.name}>.`,
    late: `<${child.name}> is out of order. Move it ${child.localName === "annotation" ? `to the start of ${parent}` : `before <${previous.name}>`}.`,
  }[why];
  return xsdProblem(child.localName === "annotation" ? "schema-order" : "schema-element", nameSpan(child), message);
}

function reportStranger(child: XmlElement, allowed: readonly string[], findings: Findings): void {
  const { namespace, localName, name } = child;
  const parent = child.parent as XmlElement;
  const span = nameSpan(child);
  if (namespace === UNBOUND) return;
  if (findings.xsd === "1.0" && namespace === NS.xs && ELEMENTS_1_1.has(localName))
    return void findings.novelties.push({ name: localName, span });
  const near = allowed.includes(localName) ? localName : nearestName(localName, allowed);
  const isReference = allowed.length === 1 && attributeOf(parent, "ref") !== undefined;
  let message = `<${name}> is not allowed in <${parent.name}>${isReference ? ' that has "ref"' : ""}. `;
  if (near === localName)
    message = `<${name}> is in ${describeNamespace(namespace)}, not in XSD's. Write ${tag(parent, near)}.`;
  else if (near) message += `Did you mean ${tag(parent, near)}?`;
  else if (namespace !== NS.xs) message += `Elements of other namespaces go in ${tag(parent, "appinfo")}.`;
  else
    message += `Expected ${listOf(
      allowed.map((one) => tag(parent, one)),
      "or",
      12,
    )}.`;
  const replacements = near && child.contentStart === child.end ? [tag(parent, near).slice(1, -1)] : undefined;
  const isRelaxed =
    findings.xsd === "1.0" && parent.localName === "all" && (localName === "any" || localName === "group");
  (isRelaxed ? findings.relaxed : findings.problems).push(
    xsdProblem("schema-element", span, message, { replacements }),
  );
}

/** An XSD element's tag, with the prefix that a neighbour has. */
function tag({ prefix }: XmlElement, localName: string): string {
  return `<${prefix && `${prefix}:`}${localName}>`;
}
