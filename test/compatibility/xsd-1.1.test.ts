import { expect, test } from "vitest";
import { run, sequence, wsdlOf } from "../soap/contracts";
import { changesOf, summaryOf } from "./comparing";

const A = '<xs:element name="a" type="xs:int"/>';
const asserting = (...tests: string[]) =>
  run(sequence(A) + tests.map((test) => `<xs:assert test="${test}"/>`).join(""));
const faceted = (base: string, facet: string) =>
  run(
    sequence(
      `<xs:element name="a"><xs:simpleType><xs:restriction base="xs:${base}">${facet}</xs:restriction></xs:simpleType></xs:element>`,
    ),
  );
const selecting = (test: string, inner = A) =>
  run(
    sequence(
      `<xs:element name="s"><xs:alternative test="${test}"><xs:complexType>${sequence(inner)}<xs:attribute name="k"/></xs:complexType></xs:alternative></xs:element>`,
    ),
  );
const refusing = (names: string) =>
  run(sequence(`${A}<xs:any minOccurs="0" processContents="skip" notQName="${names}"/>`));

// prettier-ignore
test.each([
  ["a changed assertion", asserting("tns:a gt 0"), asserting("tns:a gt 1"), ["risky assertion-changed"]],
  ["a new assertion", asserting(), asserting("tns:a gt 0"), ["risky request assertion-changed"]],
  ["a lost assertion", asserting("tns:a gt 0"), asserting(), ["risky response assertion-changed"]],
  ["another layout and order", asserting("tns:a=1", "true()"), asserting("true( )", "tns:a = 1"), []],
  ["another string", asserting("'a b'"), asserting("'ab'"), ["risky assertion-changed"]],
  ["a changed facet", faceted("int", '<xs:assertion test="$value gt 0"/>'), faceted("int", '<xs:assertion test="$value gt 1"/>'), ["risky assertion-changed"]],
  ["a time zone that becomes required", faceted("date", ""), faceted("date", '<xs:explicitTimezone value="required"/>'), ["breaking request values-changed, proven"]],
  ["another test of an alternative", selecting("@k = 1"), selecting("@k = 2"), ["risky alternatives-changed"]],
  ["a change inside an alternative", selecting("@k"), selecting("@k", A + A.replace('"a"', '"b"')), expect.arrayContaining([expect.stringMatching(/(breaking|risky) request element-added/)])],
  ["another refused name", refusing("x"), refusing("x y"), ["risky request wildcard-changed"]],
  ["open content that goes", run(`<xs:openContent><xs:any/></xs:openContent>${sequence(A)}`), asserting(), ["risky request wildcard-changed"]],
])("%s", async (_, old, now, expected) => {
  const changes = (await changesOf(wsdlOf({ schema: old }), wsdlOf({ schema: now }))).map(summaryOf);
  expect(changes.filter((summary) => !summary.startsWith("compatible")).sort()).toEqual(expected);
});
