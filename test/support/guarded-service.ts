// A service with a self-signed certificate, which gives its contract and its answers only to one client's key.
import { X509Certificate } from "node:crypto";
import { serve } from "../http/servers";
import { makeIdentity, pkcs12Of } from "./certificates";

const [server, client] = [makeIdentity("Server", { hosts: ["127.0.0.1"] }), makeIdentity("Alice", { authority: true })];

export const KEY_PASSWORD = "open sesame";
export const KEY_FILES = { "server.pem": server.cert, "client.pfx": pkcs12Of(client, KEY_PASSWORD) };

const ANSWER =
  '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><pong xmlns="urn:ping"/></s:Body></s:Envelope>';

const contractAt = (address: string) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:t="urn:ping"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" targetNamespace="urn:ping">
  <types>
    <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:ping">
      <element name="ping"><complexType/></element>
      <element name="pong"><complexType/></element>
    </schema>
  </types>
  <message name="In"><part name="body" element="t:ping"/></message>
  <message name="Out"><part name="body" element="t:pong"/></message>
  <portType name="T"><operation name="ping"><input message="t:In"/><output message="t:Out"/></operation></portType>
  <binding name="B" type="t:T">
    <soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="ping">
      <soap:operation soapAction=""/>
      <input><soap:body use="literal"/></input><output><soap:body use="literal"/></output>
    </operation>
  </binding>
  <service name="S"><port name="P" binding="t:B"><soap:address location="${address}"/></port></service>
</definitions>`;

/** Another with a self-signed certificate, which asks for a password instead. Its `state` may be changed. */
export async function passwordService() {
  const state = { password: "wonderland", contract: (text: string) => text };
  const answer = ANSWER.replace(
    '<pong xmlns="urn:ping"/>',
    '<pong xmlns="urn:ping"><state xmlns="">up</state><ticket xmlns="">T-17</ticket></pong>',
  );
  const members = '<sequence><element name="state" type="string"/><element name="ticket" type="string"/></sequence>';
  const { url, seen } = await serve(({ method, headers }, response) => {
    if (headers.authorization !== `Basic ${btoa(`alice:${state.password}`)}`)
      return response.writeHead(401, { "WWW-Authenticate": 'Basic realm="Ping"' }).end();
    const contract = contractAt(`${url}/ping`).replace(
      '"pong"><complexType/>',
      `"pong"><complexType>${members}</complexType>`,
    );
    return response
      .writeHead(200, { "Content-Type": "text/xml" })
      .end(method === "GET" ? state.contract(contract) : answer);
  }, server);
  return { url: `${url}/ping`, seen, state };
}

/** `address` is what its contract names, by default its own. */
export async function guardedService(address?: string) {
  const { url } = await serve(
    ({ method }, response) =>
      response
        .writeHead(200, { "Content-Type": "text/xml" })
        .end(method === "GET" ? contractAt(address ?? `${url}/ping`) : ANSWER),
    { ...server, ca: client.cert, requestCert: true },
  );
  return { url: `${url}/ping?wsdl`, fingerprint: new X509Certificate(server.cert).fingerprint256 };
}
