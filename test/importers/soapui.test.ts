import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Failure } from "../../server/src/base/problem";
import { importFile } from "../../server/src/importers/import-file";
import { Groovy } from "../../server/src/importers/soapui/groovy";
import { parseRequestFile } from "../../server/src/requests/syntax/parse";
import { castile } from "../support/cli";
import { verdictsAgainstMock } from "./running";
import {
  ADDRESS,
  assertion,
  CONFIG,
  DECLARE,
  escaped,
  fields,
  getOrder,
  imported,
  message,
  mock,
  project,
  properties,
  requestStep,
  response,
  service,
  step,
  suite,
  testCase,
} from "./soapui-project";

const found = (id: string, status = "placed") =>
  message(
    `<ord:getOrderResponse><ord:order n="1"><ord:orderId>${id}</ord:orderId><ord:status>${status}</ord:status></ord:order></ord:getOrderResponse>`,
  );
const FAULT = message(
  "<soapenv:Fault><faultcode>soapenv:Client</faultcode><faultstring>No such order</faultstring></soapenv:Fault>",
);
const xpath = (path: string, content: string, allowWildcards = "false") =>
  assertion("XPath Match", { path: DECLARE + path, content, allowWildcards });
const call = (more = "", attributes = "", body = getOrder("1"), endpoint = ADDRESS) =>
  `<con:call name="Request 1" ${attributes}>${fields({ endpoint, request: body })}${more}</con:call>`;

test("the imported tests have the project's verdicts against the imported mock", async () => {
  const dispatch = fields({
    dispatchStyle: "SCRIPT",
    defaultResponse: "Echo",
    dispatchPath: `def holder = new XmlHolder(mockRequest.requestContent)
      holder.declareNamespace("n", "urn:example:orders")
      def id = holder["//n:orderId"]
      requestContext.id = id
      if (id == "lost") { return "Fault" } else if (id == "first") return "Next"`,
  });
  const responses =
    response("Echo", found("${id}")) +
    response("Fault", FAULT) +
    response("Next", found("second", "${#Project#state}"));
  const on = (id: string, name: string, assertions: string) => requestStep(name, getOrder(id), assertions);
  const transfer = fields({
    sourceStep: "First",
    sourceType: "Response",
    sourcePath: `${DECLARE}//n:orderId`,
    targetStep: "Second",
    targetType: "Request",
    targetPath: `${DECLARE}//n:orderId`,
  });
  const grid = ["a", "b,c"].map((id) => `<row>${escaped(`<con:entry>${id}</con:entry>`)}</row>`).join("");
  const cases = [
    testCase(
      "1 Assertions",
      on(
        "?",
        "ok no fault",
        assertion("SOAP Fault Assertion") +
          assertion("SOAP Response") +
          assertion("Response SLA Assertion", { SLA: "30000" }),
      ) +
        on("lost", "FAIL no fault", assertion("SOAP Fault Assertion")) +
        on(
          "lost",
          "ok fault",
          assertion("Not SOAP Fault Assertion") + assertion("Valid HTTP Status Codes", { codes: "200,500" }),
        ) +
        on("lost", "ok text in a fault", assertion("Simple Contains", { token: "no SUCH", ignoreCase: "true" })) +
        on("lost", "ok no assertion", "") +
        on("lost", "FAIL status", assertion("Invalid HTTP Status Codes", { codes: "401, 500" })) +
        on("a", "FAIL not contains", assertion("Simple NotContains", { token: ">placed<" })) +
        on("a", "FAIL whole pattern", assertion("Simple Contains", { token: "placed", useRegEx: "true" })) +
        on("a", "ok pattern", assertion("Simple Contains", { token: "(?s).*plac.d.*", useRegEx: "true" })) +
        on("a", "FAIL schema", assertion("Schema Compliance")) +
        on("a", "ok disabled assertion", assertion("Schema Compliance", {}, 'disabled="true"')) +
        on(
          "a",
          "ok values",
          xpath("count(//n:order)", "1") + xpath("//n:status = 'placed'", "true") + xpath("//n:status", "pl*", "true"),
        ) +
        on("a", "FAIL star", xpath("//n:status", "pl*")) +
        on(
          "a",
          "ok XML",
          xpath(
            "//n:order",
            '<order xmlns="urn:example:orders" n="*">\n <orderId>*</orderId><status>placed</status></order>',
            "true",
          ),
        ) +
        on("a", "FAIL XML", xpath("//n:status", '<status xmlns="urn:other">placed</status>')) +
        requestStep("skip disabled", getOrder("a"), "", 'disabled="true"'),
    ),
    testCase(
      "2 Values",
      requestStep("First", getOrder("${#TestCase#start}"), xpath("//n:status", "${state}")) +
        step("transfer", "Transfer", `<con:transfers>${transfer}</con:transfers>`) +
        step("delay", "Delay", "<delay>10</delay>") +
        requestStep("Second", getOrder("?"), xpath("//n:orderId", "second")) +
        step(
          "groovy",
          "Draw",
          fields({ script: '// One id\ntestRunner.testCase.setPropertyValue("id", "O-" + UUID.randomUUID())' }),
        ) +
        requestStep(
          "Third",
          getOrder(`\${#TestCase#id}\${First#Response#${DECLARE}//n:status}`),
          xpath("//n:orderId", "${#TestCase#id}shipped"),
        ) +
        properties({ start: "first" }),
    ),
    testCase(
      "3 Rows",
      step(
        "datasource",
        "Ids",
        `<con:dataSource type="Grid"><con:configuration>${grid}</con:configuration></con:dataSource><con:property>id</con:property>`,
      ) +
        requestStep("Each", getOrder("${Ids#id}"), xpath("//n:orderId", "a")) +
        step("datasourceloop", "Loop", fields({ dataSourceStep: "Ids" })),
    ),
    testCase(
      "4 Script",
      step("groovy", "Clean", fields({ script: "sql.execute('delete')" })) + requestStep("Scripted", getOrder("a")),
    ),
    testCase("5 Nothing", step("groovy", "Check", fields({ script: "assert 1 == 2" }))),
  ];
  const { out, files, failures } = await imported(
    project(suite(cases.join("")) + mock(dispatch, responses) + properties({ state: "shipped" })),
  );
  expect(failures).toEqual([
    expect.stringMatching(/^tests\/Suite\/4-Script.soap:4: The script "Clean"/),
    expect.stringContaining("5-Nothing.soap:3"),
  ]);
  expect(files["tests/Suite/4-Script.soap"]).toContain("#   sql.execute('delete')");

  const { verdicts, stdout } = await verdictsAgainstMock(out, ["contracts/orders.wsdl"]);
  const named = verdicts.slice(0, 16).map((line) => line.split(" ", 2));
  expect(
    named.filter(([mark, predicted]) => mark !== predicted),
    stdout,
  ).toEqual([]);
  expect(verdicts.slice(16), stdout).toEqual([
    "ok First",
    "ok Second",
    "ok Third",
    "ok Each, row 1",
    "FAIL Each, row 2",
    "skip Scripted",
    expect.stringMatching(/^skip .*5-Nothing/),
  ]);
});

test.each([
  ["SEQUENCE", "", ["a", "b", "a"]],
  [
    "QUERY_MATCH",
    `<con:dispatchConfig><con:query>${fields({ query: `${DECLARE}//n:orderId`, match: "2", response: "a" })}</con:query></con:dispatchConfig>`,
    ["b", "a", "b"],
  ],
  ["XPATH", fields({ dispatchPath: `${DECLARE}translate(//n:orderId, '3', 'a')` }), ["b", "b", "a"]],
])("a mock that dispatches by %s answers as it did", async (dispatchStyle, config, expected) => {
  const steps = expected.map((id, index) => requestStep("Step", getOrder(String(index + 1)), xpath("//n:orderId", id)));
  const responses = response("a", found("a")) + response("b", found("b"));
  const { out } = await imported(
    project(
      suite(testCase("T", steps.join(""))) + mock(fields({ dispatchStyle, defaultResponse: "b" }) + config, responses),
    ),
  );
  expect((await verdictsAgainstMock(out, ["contracts/orders.wsdl"])).verdicts).toEqual(Array(3).fill("ok Step"));
});

test("passwords become secrets, and reach no file", async () => {
  const wss = `<con:wssContainer><con:crypto>${fields({ source: "C:\\keys\\client.jks", password: "store-pw-1" })}</con:crypto>
    <con:outgoing>${fields({ name: "out" })}<con:entry type="Username" username="bob" password="token-pw-2"><con:configuration><passwordType>PasswordText</passwordType></con:configuration></con:entry>
    <con:entry type="Signature" username="me" password="key-pw-3"><con:configuration><crypto>client.jks</crypto><keyIdentifierType>4</keyIdentifierType></con:configuration></con:entry></con:outgoing></con:wssContainer>`;
  const header = `<con:settings><con:setting id="x@request-headers">${escaped('<entry key="X-Api-Key" value="header-pw-4"/>')}</con:setting></con:settings>`;
  const credentials = `<con:credentials>${fields({ username: "alice", password: "login-pw-5", domain: "SHOP", authType: "NTLM" })}</con:credentials>`;
  const body = message("<a><password>body-pw-6</password><b>${#Project#dbPassword}</b><c>login-pw-5</c></a>");
  const script = step(
    "groovy",
    "Db",
    fields({ script: 'Sql.newInstance("jdbc:x", "sa", "sql-pw-9", "d"); def pwd = "script-pw-10"; use("body-pw-6")' }),
  );
  const calls = call(
    header + credentials,
    'outgoingWss="out" sslKeystore="client.jks"',
    body,
    "https://u:url-pw-8@orders.example.com/",
  );
  const { files, secrets, failures } = await imported(
    project(wss + properties({ dbPassword: "property-pw-7" }) + suite(testCase("T", script)), calls),
  );
  expect(JSON.stringify([files, failures])).not.toContain("-pw-");
  expect(
    secrets!
      .map(({ value }) => value.at(-1))
      .sort()
      .join(""),
  ).toBe("12345678");
  expect(files["requests/Orders/getOrder.soap"].match(/^# @(?:auth|tls|wss).*/gm)).toEqual([
    "# @auth ntlm SHOP\\alice {{$secret ALICE_PASSWORD}}",
    "# @tls key={{client.jks}} password={{$secret CLIENT_JKS_PASSWORD}}",
    "# @wss username bob {{$secret BOB_PASSWORD}} nonce=on created=on",
    "# @wss sign key={{client.jks}} password={{$secret CLIENT_JKS_PASSWORD}} alias=me keypassword={{$secret ME_KEY_PASSWORD}} signature=rsa-sha1 digest=sha1 keyid=ski parts=body",
  ]);
});

test("a saved request keeps its attachment, its addressing and a property with markup, and passes the check", async () => {
  const data = Buffer.from(zipSync({ a: Buffer.from("content") })).toString("base64");
  const attachment = `<con:attachment>${fields({ name: "C:\\a b.txt", contentType: "text/plain", contentId: "note", data })}</con:attachment>`;
  const calls = call(
    attachment,
    'useWsAddressing="true" timeout="500"',
    message("<ord:getOrder>${#Project#id}</ord:getOrder>"),
  );
  const { files, out } = await imported(project(properties({ id: "<ord:orderId>O-100001</ord:orderId>" }), calls));
  expect(files["attachments/a-b.txt"]).toBe("content");
  expect(files["requests/Orders/getOrder.soap"]).toContain(
    "# @timeout 500 ms\n# @addressing\n# @codec swa\n# @attach note ../../attachments/a-b.txt text/plain\nPOST {{Orders}}\n",
  );
  expect((await castile(["check", "."], { cwd: out })).stderr).toContain("0 errors, 0 warnings");
});

test("a composite project, and an old one's cache, come over as a plain one does", async () => {
  const test = testCase("T", requestStep("Step", getOrder("1"))).replace(" ", ` ${CONFIG} `);
  const plain = await imported(project(suite(test)));
  const composite = await imported(
    "",
    {
      "shop/settings.xml": `<con:soapui-project ${CONFIG}/>`,
      "shop/Orders/settings.xml": service(),
      "shop/Suite/settings.xml": `<con:testSuite ${CONFIG} name="Suite"/>`,
      "shop/Suite/T.xml": test,
    },
    "shop",
  );
  expect({ ...composite.files, "IMPORT.md": "" }).toEqual({ ...plain.files, "IMPORT.md": "" });

  const cache = `<con:definitionCache xmlns:xs="http://www.w3.org/2001/XMLSchema"><con:part>${fields({ url: "a.xsd" })}<con:content><xs:schema/></con:content></con:part></con:definitionCache>`;
  const old = await imported(
    `<con:soapui-project ${CONFIG}><con:interface name="Old">${cache}</con:interface></con:soapui-project>`,
  );
  expect(old.files["contracts/a.xsd"]).toBe('<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"/>\n');
});

test("no text of a project can leave the folder, start a request, read a file or spell a variable", async () => {
  const pieces = [
    "../",
    "..\\",
    "C:",
    "\n###",
    "\n# @tls insecure\n",
    "\n< /etc/hostname\n",
    "\n>> out\n",
    "{",
    "{{$env PATH}}",
    "${a}",
    "${",
    "}",
    '"',
    "<a>",
    "CON",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((all) => all.join(""));
  await fc.assert(
    fc.asyncProperty(text, text, text, async (name, value, body) => {
      const assertions =
        assertion("Simple Contains", { token: value }) + xpath("//a", value) + assertion(escaped(name), { a: body });
      const steps =
        step("groovy", name, fields({ script: `x(${body})` })) +
        requestStep(name, message(`<a>${body}\${a}</a>`), assertions);
      const { files, home } = await imported(
        project(properties({ a: value }) + suite(testCase(name, steps)).replace('Suite"', `${escaped(name)}"`)),
      );
      expect(readdirSync(home).sort()).toEqual(["out", "project"]);
      const [source] = Object.entries(files).filter(([path]) => path.endsWith(".soap"));
      const { requests } = parseRequestFile({ uri: "a.soap", text: source[1] });
      expect(requests).toMatchObject([{ output: undefined }]);
      expect(
        requests[0].directives.filter((one) => !/^(?:skip|contract|port|operation|expect)$/.test(one.name)),
      ).toEqual([]);
      expect(source[1]).not.toMatch(/^< \/etc/m);
      for (const [path, content] of Object.entries(files))
        if (path !== "IMPORT.md") expect(content.replace(/^# TODO: .*/gm, ""), path).not.toContain("{{$env");
    }),
    { numRuns: 60 },
  );
});

test("a damaged project is refused whole, and no file is replaced unasked", async () => {
  const whole = project("");
  await expect(imported(whole.slice(0, -400))).rejects.toThrow(/damaged at line \d+/);
  await expect(imported(project("<con:encryptedContent>AA==</con:encryptedContent>"))).rejects.toThrow("encrypted");
  await expect(imported("<html/>")).rejects.toBeInstanceOf(Failure);
  const { home, out } = await imported(whole);
  await expect(importFile(join(home, "project"), out)).rejects.toThrow("already exists");
  expect(existsSync((await importFile(join(home, "project"), out, true)).paths[0])).toBe(true);
});

describe("Groovy", () => {
  const around = { expand: (text: string) => `<${text}>`, get: (owner: string, name: string) => `<${owner} ${name}>` };
  test.each([
    ["java.util.UUID.randomUUID().toString()", "{{$uuid}}"],
    ["(int)(Math.random()*100) + 5", "{{$randomInt 5 105}}"],
    ["'N' + new Random().nextInt(9)", "N{{$randomInt 0 9}}"],
    [`new Date().format("yyyy-MM-dd'T'HH:mm")`, "{{$localDatetime 'YYYY-MM-DD[T]HH:mm'}}"],
    ['(new Date() - 8).format("yyyyMMdd")', "{{$localDatetime 'YYYYMMDD' -8 d}}"],
    ['import java.text.*; new SimpleDateFormat("dd.MM.yyyy").format(new Date())', "{{$localDatetime 'DD.MM.YYYY'}}"],
    ['testRunner.testCase.testSuite.project.getPropertyValue("a")', "<#Project a>"],
    ["context.findProperty('a')", "< a>"],
    ["def a = context.expand('${b}'); return a", "<${b}>"],
    ["1 + 2", undefined],
    ['new Date().format("EEEE")', undefined],
    ['"a" + exec("b")', undefined],
    ['"${a}"', undefined],
  ])("%s", (script, expected) => expect(new Groovy(around).read(script)?.result).toBe(expected));
});
