import { loadFixture, reportedIn } from "../support/fixture";

/** A sound document/literal contract, of which a test changes one thing. */
export const ORDERS = `
<types><xs:schema targetNamespace="urn:test" elementFormDefault="qualified">
  <xs:element name="get"><xs:complexType><xs:sequence>
    <xs:element name="id" type="xs:int"/><xs:element name="tag" type="xs:string" minOccurs="0" maxOccurs="9"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="got"><xs:complexType><xs:sequence>
    <xs:element name="id" type="xs:int"/><xs:element name="total" type="xs:decimal"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="log" type="xs:string"/>
  <xs:element name="token" type="xs:string"/>
  <xs:element name="why" type="xs:string"/>
</xs:schema></types>
<message name="In"><part name="body" element="tns:get"/><part name="auth" element="tns:token"/></message>
<message name="Out"><part name="result" element="tns:got"/></message>
<message name="Log"><part name="line" element="tns:log"/></message>
<message name="Why"><part name="detail" element="tns:why"/></message>
<portType name="Orders">
  <operation name="get"><input message="tns:In"/><output message="tns:Out"/><fault name="missing" message="tns:Why"/></operation>
  <operation name="log"><input message="tns:Log"/></operation>
</portType>
<binding name="Soap" type="tns:Orders">
  <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
  <operation name="get"><soap:operation soapAction="urn:get"/>
    <input><soap:body parts="body" use="literal"/><soap:header message="tns:In" part="auth" use="literal"/></input>
    <output><soap:body use="literal"/></output>
    <fault name="missing"><soap:fault name="missing" use="literal"/></fault>
  </operation>
  <operation name="log"><soap:operation soapAction="urn:log"/><input><soap:body use='literal'/></input></operation>
</binding>
<service name="Shop"><port name="main" binding="tns:Soap"><soap:address location="http://127.0.0.1/"/></port></service>`;

export type Change = [from: string | RegExp, to: string];

export function changed(text: string, ...changes: Change[]) {
  return changes.reduce((before, [from, to]) => {
    const after = before.replace(from, to);
    if (after === before) throw new Error(`The contract has no ${from}.`);
    return after;
  }, text);
}

/** Each diagnostic as `severity code «the text that it is on»`, with its message. */
export async function findingsIn(fixture: string) {
  const { workspace, uri, files } = await loadFixture(fixture);
  return (await reportedIn(workspace, uri)).map(({ file, line, character, length, severity, code, message }) => {
    const lines = files.get(file)!.split("\n");
    const text = lines[line].slice(character, character + length);
    return { code, message, brief: `${severity} ${code} «${text}»` };
  });
}

/** Without the faded declarations, which most changes leave behind. */
export async function briefsIn(fixture: string) {
  return (await findingsIn(fixture)).filter(({ code }) => code !== "unreferenced").map(({ brief }) => brief);
}
