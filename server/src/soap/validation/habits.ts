// What the main SOAP stacks send although their own contracts forbid it. Their clients read it, so it is no error.
import type { Problem } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { describeNamespace } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { isInstanceDraft, isSchemaDraft } from "../../xml/schema-drafts";
import { resolveName } from "../../xml/scopes";
import { attributeNameSpan, attributeSpan, nameSpan } from "../../xml/spans";
import { attributeOf, elementAt, isNamed, valueOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { isBlank } from "../../xml/white-space";
import type { ValidationOptions } from "../../xsd/validate";
import { isEncodingNamespace } from "../arrays";
import { soapProblem } from "../rules";
import type { Message } from "./context";

/** Where a problem is. */
interface Place {
  readonly code: string;
  readonly element: XmlElement;
  readonly attribute: XmlAttribute | undefined;
}

interface Habit {
  /** Who does it, as a sentence. */
  readonly note: string;
  /** A request that does the same is the user's to mend. */
  readonly onlyResponses?: boolean;
  readonly explains: (place: Place) => boolean;
}

const HABITS: readonly Habit[] = [
  {
    note: "ASP.NET and WCF send a DataSet so, whatever the contract says of it.",
    explains: ({ code, element }) =>
      isDataSetPart(element)
        ? code !== "missing-attribute"
        : code === "missing-element" && element.children.some(isDiffgram),
  },
  {
    note: "WCF marks shared objects so.",
    explains: ({ code, element, attribute }) =>
      (code === "unexpected-attribute" && attribute?.namespace === NS.ser) ||
      (/^(?:missing-element|invalid-nil|abstract-type)$/.test(code) &&
        attributeOf(element, "Ref", NS.ser) !== undefined),
  },
  {
    note: "Axis, PHP and gSOAP carry SOAP encoding over into literal messages.",
    explains: ({ code, element, attribute }) => {
      if (code === "unexpected-attribute") return isEncodingNamespace(attribute?.namespace ?? "");
      return code === "invalid-xsi-type" && isEncodingNamespace(typeNamespaceOf(element));
    },
  },
  {
    note: "Older stacks write the attributes of a draft of XML Schema.",
    explains: ({ code, attribute }) => code === "unexpected-attribute" && isInstanceDraft(attribute?.namespace ?? ""),
  },
  {
    note: "Axis and PHP name the type of their own variable, not the contract's.",
    onlyResponses: true,
    explains: ({ code, element }) => {
      const namespace = typeNamespaceOf(element);
      const isBuiltIn = namespace === NS.xs || namespace === NS.apachesoap || isSchemaDraft(namespace);
      return code === "invalid-xsi-type" && isBuiltIn;
    },
  },
  {
    note: "Axis and PHP send any null so.",
    onlyResponses: true,
    explains: ({ code, element }) =>
      code === "invalid-nil" &&
      element.children.length === 0 &&
      isBlank(element.text) &&
      /^(?:true|1|false|0)$/.test(valueOf(element, "nil", NS.xsi) ?? ""),
  },
  {
    note: "SAP sends a date that is not set so.",
    onlyResponses: true,
    explains: ({ code, element, attribute }) =>
      code === "invalid-value" && !attribute && /^0000-00-00(?:T00:00:00Z?)?$/.test(element.text),
  },
  {
    note: "Many stacks write their faults loosely.",
    onlyResponses: true,
    explains: ({ code, element: { parent, localName } }) =>
      parent?.localName === "Fault" &&
      (parent.namespace === NS.soapenv || parent.namespace === NS.env) &&
      (code === "misplaced-element" ||
        (code === "invalid-value" && localName === "faultcode") ||
        (/^detail$/i.test(localName) && /^(?:unexpected-element|wrong-namespace)$/.test(code))),
  },
];

function isDiffgram(element: XmlElement): boolean {
  return isNamed(element, NS.diffgr, "diffgram");
}

function isDataSetPart(element: XmlElement): boolean {
  return isDiffgram(element) || (isNamed(element, NS.xs, "schema") && !!element.parent?.children.some(isDiffgram));
}

function typeNamespaceOf(element: XmlElement): string {
  return resolveName(element.scope, valueOf(element, "type", NS.xsi) ?? "")?.namespace ?? "";
}

/** Options under which each habit is one warning in a message. `notes` gets what is passed over unchecked. */
export function toleratingHabits({ envelope, direction }: Message, notes: Problem[]): ValidationOptions {
  const seen = new Set<Habit | string>();
  const isFirst = (key: Habit | string): boolean => seen.size < seen.add(key).size;
  return {
    // A DataSet's schema is the service's own output, and two of them share their ids.
    skipElement: (element) => element.localName === "schema" && isDataSetPart(element),
    undeclared(node) {
      if (!isFirst(node.namespace)) return;
      const [what, span] =
        "owner" in node ? [`"${node.name}"`, attributeNameSpan(node)] : [`<${node.name}>`, nameSpan(node)];
      const message = `${what} was not checked: the contract has a wildcard here, and declares no such name in ${describeNamespace(node.namespace)}.`;
      notes.push(soapProblem("undeclared-content", span, message));
    },
    review(problem) {
      const { start } = rangeOf(problem.span);
      const element = elementAt(envelope.root.document, start);
      if (!element) return problem;
      const attribute = element.attributes.find((one) => isWithin(one, start));
      const place = { code: problem.rule.code, element, attribute };
      const habit = HABITS.find(
        ({ onlyResponses, explains }) => (!onlyResponses || direction === "response") && explains(place),
      );
      if (!habit) return problem;
      const [fact] = problem.message.split(/(?<=\.) (?=[A-Z])/);
      return isFirst(habit) ? soapProblem("stack-habit", problem.span, `${fact} ${habit.note}`) : undefined;
    },
  };
}

function isWithin(attribute: XmlAttribute, offset: number): boolean {
  const { start, end } = rangeOf(attributeSpan(attribute));
  return start <= offset && offset < end;
}
