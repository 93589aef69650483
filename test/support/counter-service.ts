import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export type Answer = (body: string, response: ServerResponse, request: IncomingMessage) => unknown;

/** A service on loopback whose answers the test writes. It keeps the requests that it got. */
export async function startService(answer: Answer) {
  const requests: { body: string; headers: IncomingMessage["headers"] }[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    requests.push({ body, headers: request.headers });
    response.setHeader("Content-Type", "text/xml; charset=utf-8");
    answer(body, response, request);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    stop() {
      server.closeAllConnections();
      return new Promise<void>((resolve) => server.close(() => resolve()));
    },
  };
}

export function envelope(body: string) {
  return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
}

/** A contract with one operation, `count`, which takes a string and gives an int. */
export function counterContract(address: string, documentation = "Counts letters.") {
  const documented = documentation.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:c="urn:counter" targetNamespace="urn:counter">
  <types>
    <xs:schema targetNamespace="urn:counter">
      <xs:element name="count" type="xs:string"/>
      <xs:element name="total" type="xs:int">
        <xs:annotation><xs:documentation>${documented}</xs:documentation></xs:annotation>
      </xs:element>
    </xs:schema>
  </types>
  <message name="in"><part name="body" element="c:count"/></message>
  <message name="out"><part name="body" element="c:total"/></message>
  <portType name="Counter">
    <operation name="count">
      <documentation>${documented}</documentation>
      <input message="c:in"/><output message="c:out"/>
    </operation>
  </portType>
  <binding name="CounterSoap" type="c:Counter">
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="count">
      <soap:operation soapAction="urn:count"/>
      <input><soap:body use="literal"/></input><output><soap:body use="literal"/></output>
    </operation>
  </binding>
  <service name="Counters">
    <port name="CounterPort" binding="c:CounterSoap"><soap:address location="${address}"/></port>
  </service>
</definitions>
`;
}

export function countRequest(address: string, text: string, ...directives: string[]) {
  const head = ["@contract ./counter.wsdl", ...directives].map((line) => `# ${line}\n`).join("");
  const body = envelope(`<count xmlns="urn:counter">${text}</count>`);
  return `###\n${head}POST ${address}\nContent-Type: text/xml; charset=utf-8\nSOAPAction: "urn:count"\n\n${body}\n`;
}

export function total(value: string | number) {
  return envelope(`<total xmlns="urn:counter">${value}</total>`);
}
