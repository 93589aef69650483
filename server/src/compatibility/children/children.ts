import type { XmlElement } from "../../xml/tree";
import type { Context } from "../context";
import { type Both, both, type Example, type Gap, type Outcome, type Side, type Slot } from "../model";
import type { Alphabet } from "./alphabet";
import type { Gaps, WordGap } from "./gaps";
import type { Shape } from "./shapes";
import { type Price, type Word, wordWith } from "./words";

/** The children of two types while they are compared, and the examples that lead to each. */
export class Children {
  readonly shapes: Both<Shape>;

  constructor(
    readonly alphabet: Alphabet,
    readonly owners: Both<XmlElement | undefined>,
    readonly context: Context,
    readonly outcome: Outcome,
  ) {
    this.shapes = both((side) => alphabet.shapeOf(side, "sender"));
  }

  /** On each side, the gravest gap among those of the symbols. */
  gapsAt(symbols: readonly string[], gaps: Both<Gaps>): Both<Gap | undefined> {
    return both((side) => {
      const found = symbols.flatMap((symbol) => gaps[side].bySymbol.get(symbol) ?? []);
      return this.gapOf(side, found.find(({ tolerable, doubt }) => !tolerable && !doubt) ?? found[0]);
    });
  }

  gapOf(side: Side, gap: WordGap | undefined): Gap | undefined {
    return gap && { ...gap, example: () => this.exampleOf(side, gap.word?.()) };
  }

  private exampleOf(side: Side, word: Word | undefined): Example | undefined {
    return word && { children: word.map((symbol) => this.alphabet.slotOf(side, symbol)) };
  }

  wayTo(side: Side, symbol: string, slot?: Slot): Example | undefined {
    const word = wordWith(this.shapes[side], symbol, 1, this.priceOn(side));
    const at = word?.indexOf(symbol) ?? -1;
    const children = this.exampleOf(side, word)?.children;
    return children && at >= 0 ? { children: slot ? children.with(at, slot) : children, at } : undefined;
  }

  /** To an element in the place of a wildcard. */
  wayThrough(side: Side, slot: Slot): Example | undefined {
    const { alphabet } = this;
    const own = alphabet.wildSymbols.find((symbol) => alphabet.nameOf(side, symbol).namespace === slot.name.namespace);
    return this.wayTo(side, own ?? alphabet.wildSymbols[0] ?? "", slot);
  }

  priceOn(side: Side): Price {
    return (symbol) => {
      const declaration = this.alphabet.members[side].get(symbol)?.uses[0]?.declaration;
      return declaration ? this.context.costs[side].ofDeclaration(declaration) : 1;
    };
  }
}
