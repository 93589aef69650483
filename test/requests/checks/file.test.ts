import { expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { expectDiagnostics, loadFixture, reportedIn } from "../../support/fixture";
import { CANCEL, CANCELLED, envelope, ORDERS } from "../sending";

const CONTRACT = Object.entries(ORDERS).map(([name, text]) => `//- ${name}\n${text}`);

/** A file beside the example contract. */
function fixture(text: string, name = "main.soap", contract = CONTRACT) {
  return [`//- ${name}`, text.replace(/^\n/, "").replace(/^ {4}/gm, ""), ...contract].join("\n");
}

test("faults of syntax and of directives", () =>
  expectDiagnostics(
    fixture(`
    # @expct valid
      ^^^^^^ warning misspelt-directive: Did you mean @expect?
    # @codec mtomm
             ^^^^^ error invalid-directive: must be text, mtom
    # @auth basic alice
      ^^^^^^^^^^^^^^^^^ error invalid-directive: PASSWORD is missing
    # @wss timestamp soon
                     ^^^^ error invalid-directive: whole number
    # @expect faults
              ^^^^^^ error invalid-directive: needs status, fault
    # @port "Orders
            ^^^^^^^ error invalid-directive: not closed
    POST ftp://lost/order
         ^^^^^^^^^^^^^^^^ error request-syntax: full address
    Content-Type text/xml
    ^^^^^^^^^^^^^^^^^^^^^ error request-syntax: Expected a header
    ###
    # @name lonely
      ^^^^^^^^^^^^ warning directive-without-request`),
  ));

test("variables from the file, a capture and any environment are known", () =>
  expectDiagnostics(
    fixture(`
    @customer = {{customer}}
                ^^^^^^^^^^^^ error unknown-variable: defined by itself
    # @capture id = //id
    GET {{host}}/{{id}}/{{custmer}}/{{$uid}}/{{$env HOME}}
                          ^^^^^^^ warning undefined-variable: Did you mean {{customer}}?
                                      ^^^^ error unknown-variable: Did you mean $uuid?
    //- http-client.env.json
    { "dev": {}, "test": { "host": "http://localhost" } }`),
  ));

test("a faulty environment file is named once, without its text", async () => {
  const { workspace, uri } = await loadFixture(
    fixture(`GET {{a}}/{{b}}\n//- http-client.private.env.json\n{ "dev": { "a": hunter2 } }`),
  );
  const [only, ...rest] = await reportedIn(workspace, uri);
  expect([only.code, rest]).toEqual(["invalid-environment", []]);
  expect(only.message).not.toContain("hunter2");
});

test("missing files, ports and operations", () =>
  expectDiagnostics(
    fixture(`
    @folder = .
    ###
    # @contract order.wsdl
                ^^^^^^^^^^ error missing-file: Did you mean "orders.wsdl"?
    # @attach scan scan.pdf
                   ^^^^^^^^ error missing-file
    POST http://localhost/

    < body.xml
      ^^^^^^^^ error missing-file
    ###
    # @contract {{folder}}/orders.wsdl
    # @port OrderSoap
            ^^^^^^^^^ error unknown-target: Did you mean "OrdersSoap"?
    POST http://localhost/
    ###
    # @contract orders.wsdl
    # @operation cancelOrders
                 ^^^^^^^^^^^^ error unknown-target: Did you mean "cancelOrder"?
    POST http://localhost/

    ${envelope(CANCEL)}`),
  ));

test("the envelope and the action are checked by the operation, but not a value with a variable", () =>
  expectDiagnostics(
    fixture(`
    @id = 7
    # @contract orders.wsdl
    POST http://localhost/
    SOAPAction: "urn:orders:get"
                ^^^^^^^^^^^^^^^^ error wrong-action

    <s:Envelope xmlns:s="${NS.soapenv}"><s:Body><cancelOrder xmlns="urn:example:orders">
    <orderId>{{id}}</orderId><raeson/>
                              ^^^^^^ error unexpected-element
    </cancelOrder></s:Body></s:Envelope>`),
  ));

test("a contract at a URL is not fetched, and a written password gets a hint", () =>
  expectDiagnostics(
    fixture(`
    @password = hunter2
                ^^^^^^^ hint written-password
    # @contract http://127.0.0.1:1/orders?wsdl
                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ information contract-not-downloaded
    # @auth basic alice {{password}}
    # @wss username alice wonderland
                          ^^^^^^^^^^ hint written-password
    # @tls password={{$secret KEY}}
    POST http://127.0.0.1:1/orders

    ${envelope(CANCEL)}`),
  ));

test("a request that lacks what the policy demands", () => {
  const policy = `<p:Policy xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"><sp:SupportingTokens><p:Policy><sp:UsernameToken/></p:Policy></sp:SupportingTokens></p:Policy>`;
  const secured = CONTRACT.map((file) => file.replace("<soap:binding", `${policy}$&`));
  const requests = `
    POST http://localhost/
    ^^^^^^^^^^^^^^^^^^^^^^ warning unmet-policy: demands a UsernameToken. Add "# @wss username

    ${envelope(CANCEL)}
    ###
    # @WSS Username alice {{$secret P}}
    POST http://localhost/

    ${envelope(CANCEL)}`;
  return expectDiagnostics(fixture(requests, "main.soap", secured));
});

test.each([
  ["a request", CANCEL.replace("O-345678", "7"), 1],
  ["a response", CANCELLED.replace("cancelled", "gone"), 1],
  ["a valid one", CANCEL, 0],
  ["one of no contract here", "<other/>", 0],
])("a plain envelope is checked by the contract that has its body: %s", async (_, body, errors) => {
  const { workspace, uri } = await loadFixture(fixture(envelope(body), "saved/message.xml"));
  expect((await reportedIn(workspace, uri)).filter(({ severity }) => severity === "error")).toHaveLength(errors);
});

test("a request that is not SOAP is left alone", () =>
  expectDiagnostics(fixture(`POST http://localhost/\n\n<ping/>\n###\nPOST http://localhost/\n\n{"a": {"b": 1}}`)));

test("a mock's answer names a fault of its operation", () => {
  const answers = `
    # @contract orders.wsdl
    # @operation cancelOrder
    ###
    # @fault orderFault
    ###
    # @fault orderFalt
             ^^^^^^^^^ error unknown-target: Did you mean "orderFault"?`;
  return expectDiagnostics(fixture(answers, "orders.mock.soap"));
});

test("a header below the blank line is not taken for the start of the body", () =>
  expectDiagnostics(`
    //- a.soap
    POST http://127.0.0.1/orders

    SOAPAction: "urn:a"
    ^^^^^^^^^^ error request-syntax: blank line above

    <a/>`));
