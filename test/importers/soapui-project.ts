// Writes SoapUI projects, in the form in which SoapUI saves them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { importFile } from "../../server/src/importers/import-file";
import { NS } from "../../server/src/xml/namespaces";
import { ORDERS } from "../requests/sending";
import { temporaryFolder } from "../support/cli";

export const escaped = (text: string) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
export const fields = (values: Record<string, string>) =>
  Object.entries(values)
    .map(([name, value]) => `<con:${name}>${escaped(value)}</con:${name}>`)
    .join("");
export const properties = (values: Record<string, string>) =>
  `<con:properties>${Object.entries(values)
    .map(([name, value]) => `<con:property>${fields({ name, value })}</con:property>`)
    .join("")}</con:properties>`;
export const message = (body: string) =>
  `<soapenv:Envelope xmlns:soapenv="${NS.soapenv}" xmlns:ord="urn:example:orders">\\r\n<soapenv:Body>${body}</soapenv:Body></soapenv:Envelope>`;
export const getOrder = (id: string) => message(`<ord:getOrder><ord:orderId>${id}</ord:orderId></ord:getOrder>`);
export const DECLARE = "declare namespace n='urn:example:orders';\n";
export const ADDRESS = "http://orders.example.com/mockOrders";

export const assertion = (type: string, configuration: Record<string, string> = {}, attributes = "") =>
  `<con:assertion type="${type}" ${attributes}><con:configuration>${fields(configuration)}</con:configuration></con:assertion>`;
export const step = (type: string, name: string, config: string, attributes = "") =>
  `<con:testStep type="${type}" name="${escaped(name)}" ${attributes}><con:config>${config}</con:config></con:testStep>`;
export const requestStep = (name: string, body: string, more = "", attributes = "") =>
  step(
    "request",
    name,
    `${fields({ interface: "Orders", operation: "getOrder" })}<con:request name="r">${fields({ endpoint: ADDRESS, request: body })}${more}</con:request>`,
    attributes,
  );
export const testCase = (name: string, content: string) =>
  `<con:testCase name="${escaped(name)}">${content}</con:testCase>`;
export const suite = (content: string) => `<con:testSuite name="Suite">${content}</con:testSuite>`;
export const response = (name: string, content: string, more = "") =>
  `<con:response name="${name}">${fields({ responseContent: content })}${more}</con:response>`;
export const mock = (dispatch: string, responses: string) =>
  `<con:mockService name="Mock" port="8088" path="/mockOrders"><con:mockOperation name="getOrder" interface="Orders" operation="getOrder">${dispatch}${responses}</con:mockOperation></con:mockService>`;

export const CONFIG = 'xmlns:con="http://eviware.com/soapui/config"';

export function service(calls = "") {
  const part = (name: keyof typeof ORDERS) =>
    `<con:part>${fields({ url: `file:\\C:\\My Files\\${name}`, content: ORDERS[name] })}</con:part>`;
  return `<con:interface ${CONFIG} name="Orders" type="wsdl" bindingName="{urn:example:orders}OrdersSoapBinding" soapVersion="1_1">
    <con:definitionCache type="TEXT" rootPart="file:/C:/My%20Files/orders.wsdl">${part("orders.xsd")}${part("orders.wsdl")}</con:definitionCache>
    <con:operation name="getOrder" action="urn:orders:get">${calls}</con:operation></con:interface>`;
}

export const project = (content: string, calls = "") =>
  `<con:soapui-project name="Shop" ${CONFIG}>${service(calls)}${content}</con:soapui-project>`;

/** The result, with the text of each file that was written. */
export async function imported(text: string, beside: Record<string, string> = {}, name = "project") {
  const home = temporaryFolder({ project: text, ...beside });
  const out = join(home, "out");
  const result = await importFile(join(home, name), out);
  const names = readdirSync(out, { recursive: true, encoding: "utf8" }).filter((path) => /\.\w+$/.test(path));
  const files = Object.fromEntries(
    names.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(out, path), "utf8")]),
  );
  return { ...result, home, out, files };
}
