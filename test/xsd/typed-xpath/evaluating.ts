import { NS } from "../../../server/src/xml/namespaces";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { Budget } from "../../../server/src/xsd/typed-xpath/errors";
import { Evaluation } from "../../../server/src/xsd/typed-xpath/evaluate";
import { stringOf } from "../../../server/src/xsd/typed-xpath/items";
import { Node } from "../../../server/src/xsd/typed-xpath/nodes";
import { parseXPath } from "../../../server/src/xsd/typed-xpath/parse";
import { Malformed } from "../../../server/src/xsd/typed-xpath/tokens";

export const document = parseXml(
  `<r xmlns:xs="${NS.xs}" xmlns:p="urn:p" n="2"><a>1</a>x<b k="v"><a>2</a><p:c/></b><a>3</a>y</r>`,
);

/** The string values that an expression gives on the root of `document`, which has no types. */
export function evaluate(source: string, steps = 200_000) {
  const root = document.root!;
  const expression = parseXPath(source, { scope: root.scope, defaultNamespace: "", variables: [] });
  if (expression instanceof Malformed) throw expression;
  const node = new Node("element", root, root, undefined, root.start, undefined, undefined);
  const evaluation = new Evaluation(node, root, new Budget(steps), []);
  return evaluation.run(expression).map((item) => stringOf(item, evaluation));
}
