import { NONE } from "../../base/lists";
import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { listOf, quoted } from "../../base/wording";
import { memoised } from "../../symbols/memo";
import type { Declaration } from "../../symbols/model";
import { describeNamespace } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, UNBOUND, type XmlElement } from "../../xml/tree";
import { isBlank, trimSpace } from "../../xml/white-space";
import type { Wsdl } from "../model";
import { wsdlProblem } from "../rules";
import { profileProblem } from "../ws-i/rules";
import { checkAttributes } from "./attributes";
import { BINDING_NAMESPACES, extensionNamesIn, type Form, localPartOf, ROOT_FORMS } from "./grammar";
import { tagBeside } from "./reporting";

export interface Structure {
  readonly problems: readonly Problem[];
  /** The elements with a child or an attribute that is wrong. What they seem to lack follows from that. */
  readonly spoiled: ReadonlySet<XmlElement>;
}

interface Run {
  readonly wsdl: Wsdl;
  readonly problems: Problem[];
  readonly spoiled: Set<XmlElement>;
}

const SOUND: Structure = { problems: [], spoiled: new Set() };

/** It reads nothing but the declaration, so it lasts as long as that does. */
export const structureOf = memoised(checkStructure);

/** One child of a WSDL's root against the grammar. */
export function checkStructure({ node, module }: Declaration): Structure {
  const wsdl = module as Wsdl;
  const run: Run = { wsdl, problems: [], spoiled: new Set() };
  checkChild(node, wsdl.node, ROOT_FORMS[wsdl.version], run);
  return run.problems.length === 0 && run.spoiled.size === 0 ? SOUND : run;
}

/** Gives the child's form, if it has one here. */
function checkChild(node: XmlElement, parent: XmlElement, parentForm: Form, run: Run): Form | undefined {
  const isOwn = node.namespace === run.wsdl.node.namespace;
  if (isOwn && node.localName === "documentation") return undefined;
  const form = formFor(node, isOwn, parentForm);
  if (!isOwn && !form && run.wsdl.version === "1.1") checkRequired(node, parent, run);
  if (!isOwn && !form) checkSwallowed(node, parent, parentForm, run);
  if (!form) checkStranger(node, parent, parentForm, run);
  // The children of `types` change while it keeps its identity, so they are checked with the root.
  else if (form.label !== "types") checkElement(node, form, run);
  return form;
}

function formFor({ localName, namespace }: XmlElement, isOwn: boolean, { children }: Form): Form | undefined {
  const forms = children.get(localName) ?? NONE;
  for (let index = 0; index < forms.length; index++) {
    const form = forms[index] as Form;
    if (isOwn ? form.namespaces.length === 0 : form.namespaces.includes(namespace)) return form;
  }
  return undefined;
}

function checkElement(node: XmlElement, form: Form, run: Run): void {
  const { problems, wsdl } = run;
  const before = problems.length;
  checkAttributes(node, form, problems);
  if (problems.length > before) run.spoiled.add(node);
  if (node.text !== "") checkText(node, wsdl, problems);
  if (node.children.length === 0) return;
  let singles: Form[] | undefined;
  for (let index = 0; index < node.children.length; index++) {
    const child = node.children[index] as XmlElement;
    const found = checkChild(child, node, form, run);
    if (found?.single && singles?.includes(found)) {
      const message = `<${node.name}> can have only one <${child.name}>. Remove this one.`;
      problems.push(
        wsdlProblem(found.namespaces.length > 0 ? "ignored-wsdl" : "wsdl-element", nameSpan(child), message),
      );
    } else if (found?.single) {
      if (singles) singles.push(found);
      else singles = [found];
    } else if (child.localName === "documentation" && index > 0 && wsdl.version === "1.1") {
      const message = `Documentation comes once, and first. Move this to the start of <${node.name}>.`;
      if (child.namespace === NS.wsdl) problems.push(profileProblem("R2028", nameSpan(child), message));
    }
  }
}

export function checkText(node: XmlElement, wsdl: Wsdl, problems: Problem[]): void {
  if (isBlank(node.text)) return;
  const text = trimSpace(node.text);
  const message = `<${node.name}> cannot hold text. Remove ${quoted(text, 40)}, or move it into ${tagBeside(wsdl.node, "documentation")}.`;
  problems.push(wsdlProblem("ignored-wsdl", nameSpan(node), message));
}

/** An extension that is closed too late holds what should follow it, and no tool looks there. */
function checkSwallowed(extension: XmlElement, parent: XmlElement, parentForm: Form, run: Run): void {
  const { node: root } = run.wsdl;
  const pending = [extension];
  for (const holder of pending) {
    for (const child of holder.children) {
      if (child.namespace !== root.namespace) pending.push(child);
      else if (formFor(child, true, parentForm) && (child.attributes.length > 0 || child.children.length > 0)) {
        // An endpoint reference may describe its service in WSDL.
        if (holder.localName === "Metadata") continue;
        const message = `<${child.name}> stands inside the extension <${extension.name}>, where no tool reads it. Close <${extension.name}> before it.`;
        run.problems.push(wsdlProblem(parent === root ? "wsdl-element" : "ignored-wsdl", nameSpan(child), message));
        run.spoiled.add(parent);
        return;
      }
    }
  }
}

function checkRequired(node: XmlElement, parent: XmlElement, { problems, wsdl }: Run): void {
  const required = attributeOf(node, "required", NS.wsdl);
  if (!required || !/^\s*(?:true|1)\s*$/.test(required.value) || parent === wsdl.node) return;
  if (BINDING_NAMESPACES.has(node.namespace)) return;
  const message = `Clients that do not know <${node.name}> must refuse this contract. Drop "${required.name}" unless that is meant.`;
  problems.push(profileProblem("R2026", valueSpan(required), message));
}

/** An element that the grammar does not have here. One of a namespace that Castile does not know is an extension. */
function checkStranger(node: XmlElement, parent: XmlElement, parentForm: Form, { wsdl, problems, spoiled }: Run): void {
  const { namespace, localName, name } = node;
  const report = (code: "wsdl-element" | "ignored-wsdl", message: string, localPart?: string): void => {
    const isSwappable = localPart !== undefined && node.contentStart === node.end;
    const replacements = isSwappable ? [tagBeside(node, localPart).slice(1, -1)] : undefined;
    problems.push(wsdlProblem(code, nameSpan(node), message, { replacements }));
    spoiled.add(parent);
  };
  const isKnown =
    namespace === wsdl.node.namespace || namespace === "" || namespace === NS.xs || BINDING_NAMESPACES.has(namespace);
  if (!isKnown && namespace !== UNBOUND && !parentForm.children.has(localName)) return;
  const forms = [...parentForm.children.values()].flat();
  const ownNames = ["documentation", ...forms.filter(({ namespaces }) => namespaces.length === 0).map(localPartOf)];
  const namesake = parentForm.children.get(localName)?.[0];
  const inNamespace = `<${name}> is in ${describeNamespace(namespace)}`;

  if (namespace === UNBOUND) {
    spoiled.add(parent);
  } else if (namespace === wsdl.node.namespace) {
    if (namesake) return report("wsdl-element", `<${name}> is in WSDL's own namespace. Write <${namesake.label}>.`);
    const nearest = nearestName(localName, ownNames);
    const expected = `Expected ${listOf(ownNames.map((own) => tagBeside(node, own)))}.`;
    const advice = nearest ? `Did you mean ${tagBeside(node, nearest)}?` : expected;
    // The Candidate Recommendation had two elements that WSDL 2.0 dropped.
    if (namespace === NS.wsdl2006 && (localName === "feature" || localName === "property")) return;
    report("wsdl-element", `<${name}> is not allowed in <${parent.name}>. ${advice}`, nearest);
  } else if (BINDING_NAMESPACES.has(namespace)) {
    const known = extensionNamesIn(namespace);
    const nearest = nearestName(localName, known);
    if (known.includes(localName))
      report("ignored-wsdl", `<${name}> has no meaning in <${parent.name}>. Move or remove it.`);
    else if (nearest)
      report("wsdl-element", `There is no <${name}>. Did you mean ${tagBeside(node, nearest)}?`, nearest);
    else report("ignored-wsdl", `There is no <${name}>, so tools pass over it. Remove it.`);
  } else if (namespace === "" || namespace === NS.xs) {
    const isMeant = namespace === "" && ownNames.includes(localName);
    if (isMeant)
      report(
        localName === "documentation" ? "ignored-wsdl" : "wsdl-element",
        `${inNamespace}, not in WSDL's. Write ${tagBeside(wsdl.node, localName)}.`,
      );
    else if (namespace === "")
      report("ignored-wsdl", `${inNamespace}, and an extension needs one. Give it a prefix, or remove it.`);
    else if (localName !== "annotation" && localName !== "documentation") {
      report(
        "ignored-wsdl",
        `<${name}> has no meaning in <${parent.name}>. Schemas go in ${tagBeside(wsdl.node, "types")}.`,
      );
    }
  } else {
    const meant = forms.flatMap(({ namespaces }) => namespaces).find((known) => isNearMiss(namespace, known));
    if (meant) report("ignored-wsdl", `${inNamespace}, which tools do not know. Declare its prefix as "${meant}".`);
  }
}

/** A namespace that lacks its last slash, or has gained an "s". */
function isNearMiss(written: string, known: string): boolean {
  const stem = (uri: string): string => uri.toLowerCase().replace(/^https?:|\/$/g, "");
  return stem(written) === stem(known);
}
