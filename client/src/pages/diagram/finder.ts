import type { DiagramMatch, DiagramMatches } from "../../../../server/src/protocol";
import { set } from "./drawing";
import { block, byId, headline } from "./elements";

const SETTLE_MS = 150;
const MOST_TRAIL = 4;

interface Hooks {
  readonly search: (query: string) => void;
  readonly choose: (path: string) => void;
  readonly leave: () => void;
}

/** The search box and its list of matches. */
export class Finder {
  private readonly input = byId<HTMLInputElement>("query");
  private readonly list = byId("matches");
  private matches: readonly DiagramMatch[] = [];
  private active = 0;
  /** The query that the matches are for. */
  private answered: string | undefined;
  /** Enter came before the matches did. */
  private takesFirst = false;
  private timer: number | undefined;

  constructor(private readonly hooks: Hooks) {
    this.input.addEventListener("input", () => this.ask());
    this.input.addEventListener("focus", () => this.ask());
    this.input.addEventListener("blur", () => this.setOpen(false));
    this.input.addEventListener("keydown", (event) => this.press(event));
    // The box keeps the focus while the list is clicked.
    byId("results").addEventListener("mousedown", (event) => event.preventDefault());
  }

  focus(): void {
    this.input.focus();
    this.input.select();
  }

  show(query: string, { matches, total }: DiagramMatches): void {
    if (query !== this.input.value || document.activeElement !== this.input) return;
    this.answered = query;
    this.matches = matches;
    this.list.replaceChildren(...matches.map((match, index) => this.option(match, index)));
    const all = `${total.toLocaleString("en")} ${total === 1 ? "match" : "matches"}`;
    byId("count").textContent =
      total === 0 ? "No matches" : total > matches.length ? `The best ${matches.length} of ${all}` : all;
    this.setOpen(true);
    this.activate(0);
    if (this.takesFirst) this.choose(0);
  }

  private ask(): void {
    const query = this.input.value;
    this.answered = undefined;
    this.takesFirst = false;
    clearTimeout(this.timer);
    if (query.trim() === "") this.setOpen(false);
    else this.timer = window.setTimeout(() => this.hooks.search(query), SETTLE_MS);
  }

  private option(match: DiagramMatch, index: number): HTMLElement {
    const { trail } = match;
    const way = trail.length > MOST_TRAIL ? ["…", ...trail.slice(-MOST_TRAIL)] : trail;
    const option = block("match", headline(match, [match.detail]), block("trail", way.join(" › ")));
    option.addEventListener("click", () => this.choose(index));
    return set(option, { id: `match-${index}`, role: "option" });
  }

  private press(event: KeyboardEvent): void {
    const { length } = this.matches;
    if (event.isComposing) return;
    if (event.key === "Escape") this.hooks.leave();
    else if (event.key === "Enter" && this.answered === undefined) this.takesFirst = true;
    else if (event.key === "Enter") this.choose(this.active);
    else if (event.key === "ArrowDown" && length > 0) this.activate((this.active + 1) % length);
    else if (event.key === "ArrowUp" && length > 0) this.activate((this.active + length - 1) % length);
    else return;
    event.preventDefault();
  }

  private activate(index: number): void {
    this.active = index;
    [...this.list.children].forEach((option, at) => set(option, { "aria-selected": String(at === index) }));
    this.list.children[index]?.scrollIntoView({ block: "nearest" });
    set(this.input, { "aria-activedescendant": this.list.children[index]?.id ?? "" });
  }

  private choose(index: number): void {
    const match = this.matches[index];
    if (match) this.hooks.choose(match.path);
  }

  private setOpen(isOpen: boolean): void {
    byId("results").hidden = !isOpen;
    set(this.input, { "aria-expanded": String(isOpen) });
  }
}
