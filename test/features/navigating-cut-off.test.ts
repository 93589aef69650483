import { expect, test } from "vitest";
import type { DocumentSymbol, Position, Range } from "vscode-languageserver";
import { positionAt } from "../../server/src/base/lines";
import { Failure } from "../../server/src/base/problem";
import { definitionsAt, typeDefinitionsAt } from "../../server/src/features/definition";
import { hoverAt } from "../../server/src/features/hover";
import { implementationsAt } from "../../server/src/features/implementations";
import { linksOf } from "../../server/src/features/links";
import { outlineOf } from "../../server/src/features/outline";
import { lensReferencesAt, referenceLensesOf } from "../../server/src/features/reference-lenses";
import { highlightsAt, referencesAt } from "../../server/src/features/references";
import { prepareRename, renameAt } from "../../server/src/features/rename";
import { semanticTokensOf } from "../../server/src/features/semantic-tokens";
import { hierarchyAt, subtypesAt, supertypesAt } from "../../server/src/features/type-hierarchy";
import { WorkspaceSymbols } from "../../server/src/features/workspace-symbols";
import { NS } from "../../server/src/xml/namespaces";
import { FOLDER, loadFixture, uriOf } from "../support/fixture";

const ENVELOPE = `<s:Envelope xmlns:s="${NS.soapenv}" xmlns:i="${NS.xsi}" xmlns:t="urn:t">
  <s:Body><t:e i:type="t:U" a="{{v}}"><b>1</b></t:e></s:Body></s:Envelope>`;
const FIXTURE = `
  //- a.wsdl
  <definitions xmlns="${NS.wsdl}" xmlns:s="${NS.soap}" xmlns:t="urn:t" targetNamespace="urn:t">
    <import namespace="urn:t" location="b.xsd"/>
    <message name="m"><part name="p" element="t:e"/></message>
    <portType name="P"><operation name="o" parameterOrder="p"><input message="t:m"/></operation></portType>
    <binding name="B" type="t:P"><s:binding/><operation name="o"><input name="o"><s:body parts="p"/></input></operation></binding>
    <service name="S"><port name="q" binding="t:B"/></service>
  </definitions>
  //- b.xsd
  <schema xmlns="${NS.xs}" xmlns:t="urn:t" targetNamespace="urn:t">
    <element name="e" type="t:T"><key name="k"><selector xpath=".//b"/><field xpath="@a"/></key></element>
    <complexType name="T"><choice><element name="b" type="t:S"/><element ref="t:e"/></choice></complexType>
    <complexType name="U"><complexContent><extension base="t:T"><attribute name="a"/></extension></complexContent></complexType>
    <simpleType name="S"><restriction base="int"><enumeration value="1"/></restriction></simpleType>
  </schema>
  //- c.soap
  @v = 1
  ### one
  # @contract ./a.wsdl
  # @operation o
  # @capture w = //t:e/@a
  POST http://localhost/{{w}}

  ${ENVELOPE}
  //- d.xml
  ${ENVELOPE}`;

const inOrder = (a: Position, b: Position) => a.line < b.line || (a.line === b.line && a.character <= b.character);
const holds = (outer: Range, inner: Range) => inOrder(outer.start, inner.start) && inOrder(inner.end, outer.end);

/** VS Code drops a whole outline over one symbol without a name, or with its name outside its range. */
function faultsIn(symbols: DocumentSymbol[] = []): DocumentSymbol[] {
  return symbols.flatMap((one) =>
    one.name.trim() && holds(one.range, one.selectionRange) ? faultsIn(one.children) : one,
  );
}

const refusal = (error: unknown) => expect(error).toBeInstanceOf(Failure);

test.each(["a.wsdl", "b.xsd", "c.soap", "d.xml"])(
  "%s, cut off at any offset, answers every request there",
  async (name) => {
    const { workspace, files } = await loadFixture(FIXTURE);
    const [uri, whole] = [uriOf(name), files.get(name)!];
    const symbols = new WorkspaceSymbols(workspace);
    const folders = [FOLDER];
    let hovers = 0;
    for (let offset = 0; offset <= whole.length; offset++) {
      // Now and then, also with the rest of the file after the line that is being typed.
      for (const rest of offset % 4 === 0 ? ["", whole.slice(offset).replace(/.*/, "")] : [""]) {
        workspace.documents.setText(uri, whole.slice(0, offset) + rest, name.replace(/.*\./, ""));
        const file = await workspace.file(uri);
        const place = [workspace, file, positionAt(file, offset)] as const;
        if (await hoverAt(...place)) hovers++;
        for (const ask of [definitionsAt, typeDefinitionsAt, implementationsAt, highlightsAt, lensReferencesAt])
          await ask(...place);
        for (const ask of [hierarchyAt, supertypesAt, subtypesAt]) await ask(...place);
        for (const ask of [linksOf, referenceLensesOf, semanticTokensOf]) await ask(workspace, file);
        await referencesAt(...place, { includeDeclaration: true, folders });
        await prepareRename(...place).then(() => renameAt(...place, { newName: "z", folders }).catch(refusal), refusal);
        await symbols.search("e");
        expect(faultsIn(await outlineOf(file))).toEqual([]);
      }
    }
    expect(hovers).toBeGreaterThan(0);
  },
);
