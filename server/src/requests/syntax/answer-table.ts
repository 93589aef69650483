import { DIRECTIVES, REQUEST_GRAMMAR, required, restOfLine, simple } from "./directive-table";
import type { Grammar } from "./model";

/** How the name of a file with a mock service's answers ends. */
export const ANSWER_SUFFIX = ".mock.soap";

const XPATH = "XPath 3.1 on the request, with the prefixes of the answer's envelope";

/** Answer files are written like request files, with a status line in place of the request line. */
export const ANSWER_GRAMMAR: Grammar = {
  firstLine: "status",
  directives: {
    name: simple("@name ID", "Names the answer in the mock's log", restOfLine("ID", "text", "The answer's name")),
    contract: { ...DIRECTIVES.contract, summary: "The WSDL that the answer is checked against" },
    port: { ...DIRECTIVES.port, summary: "Answers at this port only" },
    operation: DIRECTIVES.operation,
    when: {
      ...simple(
        "@when XPATH",
        "Answers only a request of which the expression is true",
        restOfLine("XPATH", "xpath", XPATH),
      ),
      repeatable: true,
    },
    capture: {
      ...simple(
        "@capture NAME = XPATH",
        "Copies a value of the request, which this answer uses as {{NAME}}",
        required("NAME", "variable", "The variable's name"),
        restOfLine("XPATH", "xpath", XPATH),
      ),
      repeatable: true,
    },
    fault: simple(
      "@fault NAME",
      "Answers with a sample of a declared fault, where no body is written",
      required("NAME", "text", "The name of one of the operation's faults"),
    ),
    sequence: simple("@sequence", "Takes turns with the operation's other such answers that have the same conditions"),
    lenient: simple("@lenient", "Also answers a request that is not valid by the contract"),
    path: simple("@path PATH", "The mock also listens at this path", required("PATH", "text", "Such as /mockOrders")),
    delay: simple("@delay MS", "Waits before answering", required("MS", "number", "Milliseconds")),
    codec: { ...DIRECTIVES.codec, summary: "How the answer is packed; by default as the request was" },
    attach: DIRECTIVES.attach,
  },
};

export function isAnswerFile(uri: string): boolean {
  return uri.toLowerCase().endsWith(ANSWER_SUFFIX);
}

export function grammarFor(uri: string): Grammar {
  return isAnswerFile(uri) ? ANSWER_GRAMMAR : REQUEST_GRAMMAR;
}
