import type { Problem } from "../../base/problem";
import { spanAt } from "../../base/spans";
import { quoted } from "../../base/wording";
import type { SoapVersion } from "../../wsdl/model";
import { describeNamespace } from "../../xml/names";
import { writtenName } from "../../xml/scopes";
import { attributeNameSpan, nameSpan, valueSpan } from "../../xml/spans";
import { UNBOUND, type XmlAttribute, type XmlDocument, type XmlElement } from "../../xml/tree";
import { isBlank, trimSpace } from "../../xml/white-space";
import { textSpan } from "../../xsd/validate";
import type { Envelope } from "../envelope";
import { soapProblem } from "../rules";
import { otherVersion, SOAP } from "../versions";
import { holdsVariable } from "./context";

/** The rules of the envelope's SOAP version, which hold whatever the contract says. */
export function checkStructure(envelope: Envelope): Problem[] {
  const { root, header, body, headerBlocks, version } = envelope;
  const frame = [root, header, body].filter((element) => element !== undefined);
  return [
    ...checkProlog(root.document, root),
    ...checkChildren(envelope),
    ...[root, header].flatMap((element) => (element ? checkNoText(element) : [])),
    ...frame.flatMap(({ attributes }) => attributes.flatMap((attribute) => checkFrameAttribute(attribute, version))),
    ...headerBlocks.flatMap((block) => checkHeaderBlock(block, version)),
  ];
}

function checkProlog(document: XmlDocument, root: XmlElement): Problem[] {
  const { start } = document.extent;
  const marks = document.text.slice(start, root.start).matchAll(/<!--[^]*?-->|<!DOCTYPE|<\?(?!xml\s)[^\s?]+/g);
  return [...marks].flatMap(({ 0: mark, index }) => {
    const span = spanAt(document, start + index, start + index + mark.length);
    if (mark.startsWith("<!--")) return [];
    return mark === "<!DOCTYPE"
      ? soapProblem("invalid-envelope", span, "A SOAP message must not have a DOCTYPE. Remove it.")
      : soapProblem(
          "irregular-envelope",
          span,
          "A SOAP message must not have processing instructions. Remove this one.",
        );
  });
}

function checkChildren({ root, header, body, version }: Envelope): Problem[] {
  const problems = root.children.flatMap((child) => {
    const invalid = (message: string): Problem => soapProblem("invalid-envelope", nameSpan(child), message);
    if (child === header && body && body.start < child.start)
      return invalid(`Move <${child.name}> before <${body.name}>.`);
    if (child === header || child === body || child.namespace === UNBOUND) return [];
    const meant = ["Header", "Body"].find((name) => name.toLowerCase() === child.localName.toLowerCase());
    if (meant && child.localName === meant && child.namespace === root.namespace) {
      return invalid(`An envelope has only one ${meant}. Merge this one into the first.`);
    }
    if (meant) {
      const written = writtenName(child.scope, { namespace: root.namespace, localName: meant }) ?? meant;
      return invalid(
        `<${child.name}> in ${describeNamespace(child.namespace)} is not the envelope's ${meant}. Write <${written}>.`,
      );
    }
    const message = `<${child.name}> cannot stand directly in the envelope. Move it into the Header or the Body.`;
    // SOAP 1.1 §4.1.1 allows qualified elements after the Body; WS-I R1011 takes that back.
    const isTrailer = version === "1.1" && body && body.start < child.start && child.namespace !== "";
    return isTrailer ? soapProblem("irregular-envelope", nameSpan(child), message) : invalid(message);
  });
  const hasAttempt = root.children.some(({ localName }) => localName.toLowerCase() === "body");
  if (hasAttempt || holdsVariable(root.text)) return problems;
  const message = `The envelope has no Body. Add <${root.prefix}${root.prefix && ":"}Body>, after any Header.`;
  return [soapProblem("invalid-envelope", nameSpan(root), message), ...problems];
}

function checkNoText(element: XmlElement): Problem[] {
  if (isBlank(element.text) || holdsVariable(element.text)) return [];
  const message = `<${element.name}> holds only elements. Remove the text ${quoted(trimSpace(element.text), 40)}.`;
  return [soapProblem("invalid-envelope", textSpan(element), message)];
}

function checkFrameAttribute(attribute: XmlAttribute, version: SoapVersion): Problem[] {
  const { name, localName, namespace, owner } = attribute;
  const irregular = (message: string): Problem[] => [
    soapProblem("irregular-envelope", attributeNameSpan(attribute), message),
  ];
  if (namespace === SOAP[version].namespace && localName === "encodingStyle") {
    return version === "1.1"
      ? []
      : irregular(`SOAP 1.2 does not allow ${name} on <${owner.name}>. Move it to the elements inside.`);
  }
  if (namespace === SOAP[version].namespace)
    return irregular(`${name} means nothing on <${owner.name}>. It belongs on a header block.`);
  // SOAP 1.1's schema lets the Body have attributes in no namespace.
  if (namespace !== "" || (version === "1.1" && owner.localName === "Body")) return [];
  return irregular(`An attribute of <${owner.name}> must be in a namespace. Give "${name}" a prefix, or remove it.`);
}

function checkHeaderBlock(block: XmlElement, version: SoapVersion): Problem[] {
  const problems = block.attributes.flatMap((attribute) => checkBlockAttribute(attribute, version) ?? []);
  if (block.namespace !== "") return problems;
  const message = `A header block must be in a namespace. Give <${block.name}> the prefix of the one that the service expects.`;
  return [soapProblem("irregular-envelope", nameSpan(block), message), ...problems];
}

function checkBlockAttribute(attribute: XmlAttribute, version: SoapVersion): Problem | undefined {
  const { name, localName, namespace, owner } = attribute;
  const { namespace: own, roleAttribute } = SOAP[version];
  const ignored = (why: string, meant: string | undefined): Problem => {
    const written = meant && writtenName(owner.scope, { namespace: own, localName: meant });
    const replacements = written?.includes(":") ? [written] : undefined;
    const advice = replacements
      ? `Write ${written}.`
      : meant
        ? "Give it a prefix for the envelope's namespace."
        : "Remove it.";
    return soapProblem(
      "irregular-envelope",
      attributeNameSpan(attribute),
      `${why}, so the receiver ignores it. ${advice}`,
      { replacements },
    );
  };
  const isRole = localName === "actor" || localName === "role";
  const flags = version === "1.1" ? ["mustUnderstand"] : ["mustUnderstand", "relay"];
  const meant = isRole ? roleAttribute : flags.find((flag) => flag.toLowerCase() === localName.toLowerCase());
  if (namespace === SOAP[otherVersion(version)].namespace || (namespace === "" && localName === "mustUnderstand")) {
    return ignored(`"${name}" is not in the namespace of this SOAP ${version} envelope`, meant);
  }
  if (namespace !== own || localName === "encodingStyle") return undefined;
  if (localName !== meant) return ignored(`SOAP ${version} has no attribute "${localName}"`, meant);
  return isRole ? undefined : checkFlag(attribute, version);
}

function checkFlag(attribute: XmlAttribute, version: SoapVersion): Problem | undefined {
  const value = trimSpace(attribute.value);
  const isWord = value === "true" || value === "false";
  if (value === "0" || value === "1" || (isWord && version === "1.2") || holdsVariable(value)) return undefined;
  const [yes, no] = version === "1.1" ? ["1", "0"] : ["true", "false"];
  const message = `In SOAP ${version}, ${attribute.localName} is "${yes}" or "${no}", not ${quoted(value)}.`;
  const replacements = isWord ? [value === "true" ? yes : no] : [yes, no];
  return soapProblem(isWord ? "irregular-envelope" : "invalid-envelope", valueSpan(attribute), message, {
    replacements,
  });
}
