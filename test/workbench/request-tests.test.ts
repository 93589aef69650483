import { expect, test } from "vitest";
import { parseRequestFile } from "../../server/src/requests/syntax/parse";
import { testsOf, withPrerequisites } from "../../server/src/workbench/request-tests";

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

test("a request takes along those whose captures it needs, through variables and through each other", () => {
  const runFor = (index: number) =>
    withPrerequisites(file, [file.requests[index]]).map((one) => file.requests.indexOf(one));
  expect([0, 1, 2, 3].map(runFor)).toEqual([[0], [1], [0, 2], [0, 2, 3]]);
});
