import { expect, test } from "vitest";
import { parseRequestFile } from "../../server/src/requests/syntax/parse";
import { testsOf, withPrerequisites } from "../../server/src/workbench/request-tests";
import { disk } from "../../server/src/workspace/host";
import { Workspace } from "../../server/src/workspace/workspace";
import { open } from "../requests/sending";

const file = parseRequestFile({
  uri: "file:///chain.soap",
  text: `@path = orders/{{order}}

### Log in
# @capture token = //token
POST http://localhost/login

### Unrelated
POST http://localhost/ping

### Order
# @name order
# @capture order = //id
# @auth bearer {{token}}
POST http://localhost/orders

###
POST http://localhost/{{path}}
`,
});

test("a test has its request's name, title or number, and its lines", () => {
  expect(testsOf(file)).toEqual([
    { label: "Log in", lines: [2, 4] },
    { label: "Unrelated", lines: [6, 7] },
    { label: "order", lines: [9, 13] },
    { label: "Request 4", lines: [15, 16] },
  ]);
});

test("a request takes along those whose captures it needs, through variables and through each other", async () => {
  const runFor = async (index: number) =>
    (await withPrerequisites(new Workspace(disk), file, [file.requests[index]])).map((one) =>
      file.requests.indexOf(one),
    );
  expect(await Promise.all([0, 1, 2, 3].map(runFor))).toEqual([[0], [1], [0, 2], [0, 2, 3]]);
});

test("what a body's file or a request variable needs runs first", async () => {
  const { workspace, file } = await open(
    "# @capture id = //id\nGET http://a.test\n###\n# @name login\nGET http://a.test\n###\nGET http://a.test\n###\nPOST http://a.test\nX: {{login.response.headers.X}}\n\n< ./a.xml",
    { "a.xml": "<a>{{id}}</a>" },
  );
  expect(await withPrerequisites(workspace, file, [file.requests[3]])).toEqual(
    [0, 1, 3].map((at) => file.requests[at]),
  );
});
