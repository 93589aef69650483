import { expect } from "vitest";
import { severityOf } from "../../server/src/base/problem";
import { textOf } from "../../server/src/base/spans";
import { checkContract } from "../../server/src/workspace/check-contract";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { validateElement } from "../../server/src/xsd/validate";
import { loadContract } from "../support/fixture";

/** A schema without a target namespace. */
export function loadSchema(declarations: string, settings?) {
  return loadContract(`//- main.xsd\n<xs:schema xmlns:xs="${NS.xs}">${declarations}</xs:schema>`, settings);
}

/** The root of a document in which `xsi` and `xs` are declared. */
export function rootOf(xml: string) {
  return parseXml(xml.replace(/^<[\w:]+/, `$& xmlns:xsi="${NS.xsi}" xmlns:xs="${NS.xs}"`)).root!;
}

/** `code «marked text» message`. */
export function shown(problems) {
  return problems.map(({ rule, span, message }) => `${rule.code} «${textOf(span)}» ${message}`);
}

export async function schemaProblems(declarations: string, settings?) {
  return shown(
    checkContract(await loadSchema(declarations, settings)).filter(({ rule }) => severityOf(rule) !== "hint"),
  );
}

export async function validate(declarations: string, xml: string, options?) {
  const { symbols } = await loadSchema(declarations);
  return validateElement(rootOf(xml), undefined, symbols, options);
}

/** Each expectation is `code «marked text»`, and then some words of the message. */
export function expectShown(actual: string[], expected: string[]) {
  const fits = (line: string, wanted = "") => {
    const head = wanted.slice(0, wanted.indexOf("»") + 1);
    return head !== "" && line.startsWith(head) && line.includes(wanted.slice(head.length).trim());
  };
  expect(actual.map((line, index) => (fits(line, expected[index]) ? expected[index] : line))).toEqual(expected);
}

export const element = (name: string, more = "") => `<xs:element name="${name}" ${more}/>`;
export const attribute = (name: string, more = "") => `<xs:attribute name="${name}" ${more}/>`;
export const sequence = (...particles: string[]) => `<xs:sequence>${particles.join("")}</xs:sequence>`;
export const choice = (...particles: string[]) => `<xs:choice>${particles.join("")}</xs:choice>`;
export const all = (...particles: string[]) => `<xs:all>${particles.join("")}</xs:all>`;
export const group = (name: string, body: string) => `<xs:group name="${name}">${body}</xs:group>`;
export const type = (name: string, body: string, more = "") =>
  `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;
export const simple = (name: string, base: string, facets = "", more = "") =>
  `<xs:simpleType name="${name}" ${more}><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;

export function derived(name: string, method: string, base: string, body = "", content = "complexContent") {
  return type(name, `<xs:${content}><xs:${method} base="${base}">${body}</xs:${method}></xs:${content}>`);
}

/** The global element `r`. */
export function root(body: string, constraints = "") {
  return `<xs:element name="r"><xs:complexType>${body}</xs:complexType>${constraints}</xs:element>`;
}

export function constraint(kind: string, name: string, selector: string, fields: string[], more = "") {
  const parts = fields.map((field) => `<xs:field xpath="${field}"/>`).join("");
  return `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/>${parts}</xs:${kind}>`;
}
