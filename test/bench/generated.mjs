import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";

const PREFIXES = 'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:tns="urn:generated"';
const SCHEMA = `<xs:schema ${PREFIXES} targetNamespace="urn:generated" elementFormDefault="qualified">`;
const TYPES_PER_OPERATION = 20;

export function times(count, write) {
  return Array.from({ length: count }, (_, index) => write(index)).join("");
}

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "castile-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function type(index) {
  const fieldType = (field) =>
    field % 3 === 0 && index > field ? `tns:Type${index - field - 1}` : field % 2 ? "xs:string" : "xs:int";
  const field = (field) => `
      <xs:element name="field${field}" type="${fieldType(field)}" minOccurs="0">
        <xs:annotation><xs:documentation>What field ${field} of type ${index} is for.</xs:documentation></xs:annotation>
      </xs:element>`;
  return `\n  <xs:complexType name="Type${index}">\n    <xs:sequence>${times(9, field)}\n    </xs:sequence>\n  </xs:complexType>`;
}

/** An operation's element and its types: about 40 kB. */
function declarations(operation) {
  const types = times(TYPES_PER_OPERATION, (index) => type(operation * TYPES_PER_OPERATION + index));
  return `${types}\n  <xs:element name="call${operation}" type="tns:Type${(operation + 1) * TYPES_PER_OPERATION - 1}"/>`;
}

function wsdl(operations, schema) {
  const each = (write) => times(operations, (index) => `\n  ${write(`call${index}`)}`);
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" ${PREFIXES} targetNamespace="urn:generated">
<types>${SCHEMA}${schema}\n</xs:schema></types>
${each((name) => `<message name="${name}"><part name="body" element="tns:${name}"/></message>`)}
<portType name="Generated">${each((name) => `<operation name="${name}"><input message="tns:${name}"/></operation>`)}</portType>
<binding name="Generated" type="tns:Generated"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
${each((name) => `<operation name="${name}"><soap:operation soapAction=""/><input><soap:body use="literal"/></input></operation>`)}</binding>
<service name="Generated"><port name="Generated" binding="tns:Generated"><soap:address location="http://127.0.0.1/"/></port></service>
</definitions>`;
}

/** Writes a contract into a new folder, as one file or with a schema for each operation. Gives its root's path. */
export function writeContract(folder, operations, { split = false } = {}) {
  mkdirSync(folder);
  for (let index = 0; split && index < operations; index++) {
    writeFileSync(join(folder, `${index}.xsd`), `${SCHEMA}${declarations(index)}\n</xs:schema>`);
  }
  const schema = times(operations, split ? (index) => `\n  <xs:include schemaLocation="${index}.xsd"/>` : declarations);
  writeFileSync(join(folder, "root.wsdl"), wsdl(operations, schema));
  return join(folder, "root.wsdl");
}

/** Writes a small WSDL beside a contract's root, which imports it. Gives its path. */
export function writeImporter(root) {
  const path = join(dirname(root), "importer.wsdl");
  const link = `<import namespace="urn:generated" location="${basename(root)}"/>`;
  writeFileSync(
    path,
    `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:importer">${link}</definitions>`,
  );
  return path;
}
