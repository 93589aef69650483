import { envelope } from "../requests/sending";

export const ANSWER = envelope(
  '<m:sum xmlns:m="urn:m" unit="kg"><m:total> 3 </m:total><m:part>1</m:part><m:part>2</m:part></m:sum>',
);

const body = "xml2Json(responseBody)['s:Envelope']['s:Body']['m:sum']";
const tested = (code: string) => `pm.test("it", function () { ${code}; });`;

/** Test scripts, each with whether it passes on ANSWER, given with the status 200 and the header `X-Id: 7`. */
export const SCRIPTS: [script: string, passes: boolean][] = [
  [tested("pm.response.to.have.status(200)"), true],
  [tested("pm.response.to.be.error"), false],
  [tested("pm.response.to.not.be.serverError; pm.expect(pm.response.code).to.not.eql(201)"), true],
  [tested("pm.expect(pm.response.responseTime).to.be.below(60000)"), true],
  [tested('pm.expect(pm.response.text()).to.include("m:total")'), true],
  [tested('pm.expect(pm.response.text()).to.not.include("m:total")'), false],
  [tested('pm.response.to.have.header("X-Id", "7")'), true],
  [tested('pm.response.to.have.header("X-Other")'), false],
  [tested(`const sum = ${body}; pm.expect(sum['m:total']).to.eql("3")`), true],
  [tested(`pm.expect(${body}['m:total']).to.equal("4")`), false],
  [tested(`pm.expect(${body}['m:part'][1]).to.eql("2"); pm.expect(${body}.$.unit).to.eql("kg")`), true],
  [tested(`pm.expect(Number(${body}['m:total'])).to.be.above(3)`), false],
  [tested(`pm.expect(${body}['m:none']).to.not.exist`), true],
  ['tests["ok"] = responseCode.code === 200; tests["has"] = responseBody.has("kg");', true],
  ['tests["ok"] = responseCode.code === 500;', false],
  [
    `require("xml2js").parseString(responseBody, (error, r) => { if (error) { return; } ${tested(`pm.expect(r["s:Envelope"]["s:Body"][0]["m:sum"][0]["m:part"][0]).to.eql("1")`)} });`,
    true,
  ],
  [`pm.environment.set("part", ${body}['m:part'][1]); ${tested("pm.response.to.be.ok")}`, true],
];

export const event = (listen: string, script: string) => [{ listen, script: { exec: script.split("\n") } }];

export const request = (name: string, raw: string, more: object = {}) => ({
  name,
  request: {
    method: "POST",
    url: { raw: "{{base}}/sum" },
    header: [{ key: "Content-Type", value: "text/xml" }],
    body: { mode: "raw", raw },
  },
  ...more,
});

export function collection(base: string, item: object[], more: object = {}) {
  const [start, end] = envelope("|").split("|");
  const variable = Object.entries({ base, start, end }).map(([key, value]) => ({ key, value }));
  const info = { name: "Sums", schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" };
  return JSON.stringify({ info, item, variable, ...more });
}

/** A request for each script, and a last one that uses what they have set. Version 2.0 gives a URL as a string. */
export function scriptedCollection(base: string) {
  const items = SCRIPTS.map(([script], index) =>
    request(`t${index}`, "{{start}}<a/>{{end}}", { event: event("test", script) }),
  );
  const last = request("last", "{{start}}<a>{{part}} {{word}}</a>{{end}}", {
    event: event("prerequest", 'pm.variables.set("word", "set")'),
  });
  const auth = {
    type: "basic",
    basic: [
      { key: "username", value: "alice" },
      { key: "password", value: "wonder-1" },
    ],
  };
  return collection(
    base,
    [{ name: "Folder", item: [...items, { ...last, request: { ...last.request, url: "{{base}}/last?a=1" } }] }],
    { auth },
  );
}
