import { advance, type Automaton, automatonOf, keyOf, type Thread } from "./automaton";
import { type CharacterSet, contains, type Pattern } from "./tree";

/** How many more ways to go on than it has steps a pattern may have at once, as `.*a.{1000}` has for each "a" read. */
export const MOST_READINGS = 100;

/** Whether the whole of `text` matches, in one pass and with no backtracking. Undefined past `MOST_READINGS`. */
export function matches(pattern: Pattern, text: string): boolean | undefined {
  const matcher = matcherOf(pattern);
  const { root } = pattern;
  if (root.kind === "repeat" && root.body.kind === "set") return matchesRun(matcher, text, root.min, root.max);
  const most = matcher.automaton.size + MOST_READINGS;
  let state = matcher.start;
  for (let index = 0; index < text.length && state.threads.length > 0; index++) {
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    state = matcher.after(state, code);
    if (state.threads.length > most) return undefined;
  }
  return state.accepts;
}

/** The commonest form, as in `.{1,4000}`, needs no state for each count. */
function matchesRun(matcher: Matcher, text: string, min: number, max: number): boolean {
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    if (++count > max || matcher.letterOf(code).sets.size === 0) return false;
  }
  return count >= min;
}

const matchers = new WeakMap<Pattern, Matcher>();

export function matcherOf(pattern: Pattern): Matcher {
  let matcher = matchers.get(pattern);
  if (!matcher) matchers.set(pattern, (matcher = new Matcher(automatonOf(pattern.root))));
  return matcher;
}

/** All that can still match after some text. With no threads, nothing can. */
export interface State {
  readonly key: string;
  readonly threads: readonly Thread[];
  readonly accepts: boolean;
  readonly next: (State | undefined)[];
}

/** Characters that the pattern cannot tell apart. */
interface Letter {
  readonly index: number;
  readonly sets: ReadonlySet<CharacterSet>;
}

/** Past this many threads in its states, a matcher forgets them and begins again. */
const MEMORY = 10_000;

/** A deterministic automaton that is built only as far as the texts lead. */
export class Matcher {
  readonly start: State;
  private readonly states = new Map<string, State>();
  private readonly letters = new Map<string, Letter>();
  private readonly asciiLetters: (Letter | undefined)[] = new Array<undefined>(128);
  private readonly otherLetters = new Map<number, Letter>();
  private remembered = 0;

  constructor(readonly automaton: Automaton) {
    this.start = this.stateOf(automaton.start);
  }

  after(state: State, code: number): State {
    const letter = this.letterOf(code);
    return state.next[letter.index] ?? this.follow(state, letter);
  }

  letterOf(code: number): Letter {
    return (code < 128 ? this.asciiLetters[code] : this.otherLetters.get(code)) ?? this.classify(code);
  }

  private follow(state: State, letter: Letter): State {
    if (this.remembered > MEMORY) {
      this.states.clear();
      this.start.next.length = 0;
      this.remembered = 0;
    }
    return (state.next[letter.index] = this.stateOf(advance(state.threads, (set) => letter.sets.has(set))));
  }

  private stateOf(threads: readonly Thread[]): State {
    const key = threads.map(keyOf).sort().join(" ");
    let state = this.states.get(key);
    if (!state) {
      state = { key, threads, accepts: threads.some(({ step }) => step.kind === "end"), next: [] };
      this.states.set(key, state);
      this.remembered += threads.length;
    }
    return state;
  }

  private classify(code: number): Letter {
    const { sets } = this.automaton;
    const signature = sets.map((set) => (contains(set, code) ? "1" : "0")).join("");
    let letter = this.letters.get(signature);
    if (!letter) {
      letter = { index: this.letters.size, sets: new Set(sets.filter((_, index) => signature[index] === "1")) };
      this.letters.set(signature, letter);
    }
    if (code < 128) this.asciiLetters[code] = letter;
    else this.otherLetters.set(code, letter);
    return letter;
  }
}
