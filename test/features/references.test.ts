import { expect, test } from "vitest";
import { lensReferencesAt, referenceLensesOf } from "../../server/src/features/reference-lenses";
import { highlightsAt, referencesAt } from "../../server/src/features/references";
import { FOLDER } from "../support/fixture";
import { atCursor, expectPlaces } from "./navigating";

const expectReferences = (fixture: string, includeDeclaration = false) =>
  expectPlaces((...place) => referencesAt(...place, { includeDeclaration, folders: [FOLDER] }), fixture);

const expectHighlights = (fixture: string) =>
  expectPlaces(
    async (...place) => (await highlightsAt(...place)).map(({ range }) => ({ uri: place[1].uri, range })),
    fixture,
  );

test("references come from every contract that has the definition, and not from a namesake's", () =>
  expectReferences(`
    //- one.xsd
    <xs:include schemaLocation="shared.xsd"/>
    <xs:element name="a" type="tns:Id$0"/>
                                   ^^
    //- two.xsd
    <xs:include schemaLocation="shared.xsd"/>
    <xs:simpleType name="b"><xs:union memberTypes="xs:int tns:Id"/></xs:simpleType>
                                                              ^^
    //- shared.xsd
    <xs:simpleType name="Id"><xs:restriction base="xs:string"/></xs:simpleType>
    <xs:element name="Id" type="tns:Id"/>
                                    ^^
    //- v2.xsd
    <xs:simpleType name="Id"><xs:restriction base="xs:string"/></xs:simpleType>
    <xs:element name="a" type="tns:Id"/>`));

test("a built-in type's references are those of this contract", () =>
  expectReferences(
    `
    <xs:element name="a" type="xs:int$0"/><xs:element name="b" type="xs:long"/>
                                  ^^^
    <xs:element name="c" type="xs:int"/>
                                  ^^^`,
    true,
  ));

test("highlights stay in the file", () =>
  expectHighlights(`
    //- main.xsd
    <xs:include schemaLocation="more.xsd"/>
    <xs:element name="a$0"/>
                      ^
    <xs:element name="b" substitutionGroup="tns:a"/>
                                                ^
    //- more.xsd
    <xs:element name="c" substitutionGroup="tns:a"/>`));

test("on a prefix, its uses are highlighted", () =>
  expectHighlights(`
    <xs:element xmlns:p="urn:test" name="a" type="$0p:T"/>
                      ^
                                                  ^
    <xs:complexType name="T"/>`));

test("a lens stands on each global definition, and counts its uses", async () => {
  const { workspace, file } = await atCursor(`
    <xs:complexType name="T"><xs:sequence><xs:element name="next" type="tns:T"/></xs:sequence></xs:complexType>
    <xs:element name="a" type="tns:T"/>`);
  const lenses = await referenceLensesOf(workspace, file);
  const uses = await Promise.all(lenses.map(({ range }) => lensReferencesAt(workspace, file, range.start)));
  expect(uses.map(({ length }) => length)).toEqual([2, 0]);
});
