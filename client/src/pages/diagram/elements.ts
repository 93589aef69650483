import type { DiagramLabel } from "../../../../server/src/protocol";
import { THEMED } from "./appearance";
import { icon } from "./drawing";

/** An element of the page's frame. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings become text nodes. */
export function block(className: string, ...content: (Node | string)[]): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  element.append(...content);
  return element;
}

/** An icon, a name and facts about it, on one line. */
export function headline({ kind, name }: DiagramLabel, facts: readonly (string | undefined)[]): HTMLElement {
  const said = facts.filter(Boolean).join(" · ");
  const line = block("headline", icon(document, kind, THEMED), block("name", name), block("facts", said));
  line.title = said ? `${name}\n${said}` : name;
  return line;
}
