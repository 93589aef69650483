import { readFileSync } from "node:fs";
import { addOperation, portTypeNear } from "../../../server/src/features/actions/add-operation";
import { newWsdl } from "../../../server/src/features/actions/new-wsdl";
import { refactoringsAt } from "../../../server/src/features/actions/refactorings";
import { NS } from "../../../server/src/xml/namespaces";
import { loadFixture } from "../../support/fixture";
import { apply, chosen } from "./apply";

export const EXAMPLE = ["orders.wsdl", "orders.xsd"]
  .map((name) => `//- ${name}\n${readFileSync(new URL(`../../../examples/orders/${name}`, import.meta.url), "utf8")}`)
  .join("\n");

export async function withOperation(fixture: string) {
  const loaded = await loadFixture(fixture);
  const { workspace, uri } = loaded;
  const contracts = await workspace.contractsWith(uri);
  return apply(loaded, addOperation(portTypeNear(await workspace.contractFor(uri), uri, 0), "rebate", contracts));
}

export async function refactored(title: string, fixture: string) {
  const loaded = await loadFixture(fixture);
  const { uri, offset } = loaded.cursor!;
  return apply(
    loaded,
    chosen(await refactoringsAt(loaded.workspace, await loaded.workspace.file(uri), offset), title).change!,
  );
}

const FRESH = `//- new.wsdl\n${newWsdl("Billing", "1.1")}`;
const UNBOUND = FRESH.replace(/\s*<wsdl:binding[^]*<\/wsdl:service>/, "").replace("<wsdl:portType", "<wsdl:port$0Type");
const RPC = `
  //- rpc.wsdl
  <message name="M"><part name="a" type="xs:int"/></message>
  <port$0Type name="Sums"><operation name="add"><input message="tns:M"/><output message="tns:M"/></operation></portType>`;
const VERSION_2 = `//- two.wsdl\n<description xmlns="${NS.wsdl2}" targetNamespace="urn:two">\n  <interface name="Two"/>\n</description>`;

const asFixture = (files: Record<string, string>) =>
  Object.entries(files)
    .map(([name, text]) => `//- ${name}\n${text}`)
    .join("\n");

/** What each authoring command writes, by file name, the root first. */
export const AUTHORED: Record<string, () => Promise<Record<string, string>>> = {
  "a new SOAP 1.1 WSDL": async () => ({ "new.wsdl": newWsdl("Billing", "1.1") }),
  "a new SOAP 1.2 WSDL": async () => ({ "new.wsdl": newWsdl("BillingService", "1.2", "http://example.com/billing") }),
  "the example with a new operation": () => withOperation(EXAMPLE),
  "a generated SOAP 1.1 binding and service": () => refactored("SOAP 1.1 binding and service", UNBOUND),
  "a generated SOAP 1.2 binding and port": () =>
    refactored("SOAP 1.2 binding and port", EXAMPLE.replace("<wsdl:portType", "<wsdl:port$0Type")),
  "a generated rpc binding with a new operation": async () =>
    withOperation(asFixture(await refactored("SOAP 1.1", RPC))),
  "an extracted type": () => refactored("Extract", FRESH.replace("<xs:complexType", "<xs:compl$0exType")),
  "a moved schema": () => refactored("Move the schema", FRESH.replace("<xs:schema", "<xs:sch$0ema")),
  "WSDL 2.0 with a new operation and a generated binding": async () =>
    refactored("SOAP 1.2", asFixture(await withOperation(VERSION_2)).replace("<interface", "<inter$0face")),
};
