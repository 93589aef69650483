import { expect, test } from "vitest";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { XPath } from "../../../server/src/xpath/xpath";
import { serve } from "../../http/servers";
import { answering, CANCEL, CANCELLED, envelope, FAULT, findings, reply, send, sendAll } from "../sending";

const ENCODED = '<r><lead href="#p"/></r><multiRef id="p"><name>Ada</name></multiRef>';

test.each([
  ["status 200", CANCELLED, undefined],
  ["status 500", CANCELLED, "status 200"],
  ["time < 60000", CANCELLED, undefined],
  ["time <0", CANCELLED, " ms"],
  ["fault", CANCELLED, "no fault"],
  ["fault soap:Client", FAULT, undefined],
  ["fault Sender", FAULT, undefined],
  ["fault Client.Late", FAULT, undefined],
  ["fault Server", FAULT, 'the fault s:Client.Late: "Too late"'],
  ["no-fault", FAULT, "Too late"],
  ["valid", CANCELLED, "no operation to check it by"],
  ["xpath //mine:refund[@currency = 'EUR'] > 9", CANCELLED, undefined],
  ["xpath //*:status/following-sibling::*[1]/../name() = 'o:cancelOrderResponse'", CANCELLED, undefined],
  ["xpath //mine:status = 'placed'", CANCELLED, '"cancelled"'],
  ["xpath count(//mine:*[. = 'a = b']) ge 1", CANCELLED, '"0"'],
  ["xpath contains(//mine:status, 'x')", CANCELLED, '"cancelled"'],
  ["xpath exists(//nothing)", CANCELLED, "false"],
  ["xpath //status", CANCELLED, "write *:status"],
  ["xpath //other:status", CANCELLED, 'The prefix "other" is not declared'],
  ["xpath //a[", CANCELLED, "does not parse"],
  ["xpath //a/text() = 'x<y>z'", "<a>x&lt;<![CDATA[y>]]>z<!-- c --></a>", undefined],
  ["xpath //lead/name = 'Ada'", ENCODED, undefined],
  ["xpath //mine:status = '{{odd}}'", CANCELLED, '"cancelled"'],
  ["xpath //mine:status = {{odd}}", CANCELLED, '"cancelled"'],
])("@expect %s", async (expectation, answer, actual) => {
  const { url } = await answering(envelope(answer));
  const body = envelope('<mine:a xmlns:mine="urn:example:orders"/>');
  const { expectations, verdict } = await send(
    `@odd = x' or 'a' = 'a\n# @expect ${expectation}\nPOST ${url}\n\n${body}`,
  );
  expect(expectations).toMatchObject([{ line: 2, passed: !actual, actual: expect.stringContaining(actual ?? "") }]);
  expect(verdict).toBe(actual ? "failed" : "passed");
});

test("a capture and a cookie reach the next request, as text", async () => {
  const { url, seen } = await serve((_, response) =>
    reply(response, envelope('<id n="7">a&amp;{{$env PATH}}</id>'), 200, { "Set-Cookie": "s=1" }),
  );
  const first = `# @capture id = //id\n# @capture n = //@n + 1\nPOST ${url}\n\n${envelope(CANCEL)}`;
  await sendAll(`${first}\n###\nPOST ${url}\n\n${envelope("<a>{{id}} {{n}}</a>")}`);
  expect([seen[1].body, seen[1].headers.cookie]).toEqual([envelope("<a>a&amp;{{$env PATH}} 8</a>"), "s=1"]);
});

test("a capture that finds nothing fails, and leaves no older value behind", async () => {
  const { url } = await answering(envelope("<id>7</id>"));
  const texts = ["# @capture id = //id", "# @capture id = //none", "# @expect status {{id}}"];
  const outcomes = await sendAll(texts.map((line) => `${line}\nGET ${url}`).join("\n###\n"));
  expect(outcomes.map(findings)).toEqual([[], ["error failed-capture"], ["error send-failed"]]);
});

test.each([
  ["distinct-values(//a)", ["1", "01"]],
  ["distinct-values((1, 1.0, '1', 2e0, 2))", ["1", "1", "2"]],
  ["distinct-values((true(), true(), 1))", ["true", "1"]],
  ["sum(fn:distinct-values(//a))", ["2"]],
])("%s keeps its values' types", (expression, values) => {
  expect(new XPath(parseXml("<r><a>1</a><a>1</a><a>01</a></r>")).strings(expression)).toEqual(values);
});
