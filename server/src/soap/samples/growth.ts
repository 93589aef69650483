import { Failure } from "../../base/problem";
import type { TypeDefinition } from "../../xsd/model";
import type { SampleElement, SampleValue } from "./nodes";
import type { Plan } from "./plan";

/** A schema can require more than any machine holds, with a few nested counts. */
const MOST_STEPS = 500_000;
const MOST_CHARACTERS = 20_000_000;
/** How much larger than the smallest alternative the first one may be, and still be taken for being first. */
const SLACK = { required: 12, usual: 12, full: 60 } as const;
/** A value counts as one more element for each so many characters. */
const CHARACTERS_PER_ELEMENT = 100;

/** Decides what a sample has room for. Ending recursion is not enough: fan-out needs a budget too. */
export class Growth {
  private left: number;
  private steps = 0;
  private characters = 0;
  private readonly mentioned = new Set<string>();

  constructor(readonly plan: Plan) {
    this.left = plan.budget;
  }

  /** Takes from the budget, if it has that much. */
  spend(cost: number): boolean {
    if (cost > this.left) return false;
    this.left -= cost;
    return true;
  }

  chargeFor(sample: SampleValue | undefined): void {
    if (typeof sample?.value !== "string") return;
    this.left -= Math.floor(sample.value.length / CHARACTERS_PER_ELEMENT);
    if ((this.characters += sample.value.length) <= MOST_CHARACTERS) return;
    throw new Failure(
      `The schema requires too much for a sample: its values pass the limit of ${MOST_CHARACTERS} characters. Look at its minLength and minOccurs.`,
    );
  }

  countSteps(count: number, within: SampleElement): void {
    this.steps += count;
    if (this.steps <= MOST_STEPS) return;
    throw new Failure(
      `The schema requires too much for a sample: it passed the limit of ${MOST_STEPS} elements and groups in <${within.name.localName}>. Look at the minOccurs there.`,
    );
  }

  isFirstMention(remark: string): boolean {
    return this.mentioned.size < this.mentioned.add(remark).size;
  }

  /** Whether the element, or one around it, has the type. */
  isRecursive(within: SampleElement | undefined, type: TypeDefinition | undefined): boolean {
    if (type?.kind !== "complexType") return false;
    for (let node = within; node; node = node.parent) if (node.type === type) return true;
    return false;
  }

  /** Whether a nillable element gets content, not `xsi:nil`. */
  affordsContent(node: SampleElement, cost: number): boolean {
    return cost === 0 || (!this.isRecursive(node.parent, node.type) && this.spend(cost));
  }

  /** The first alternative that is small enough; inside a recursion, the smallest. */
  choose<Option>(
    within: SampleElement,
    options: readonly Option[],
    costOf: (option: Option) => number,
  ): Option | undefined {
    if (options.length < 2) return options[0];
    const costs = options.map(costOf);
    const smallest = costs.reduce((a, b) => Math.min(a, b));
    const slack = this.isRecursive(within.parent, within.type) ? 0 : Math.min(this.left, SLACK[this.plan.extent]);
    const index = costs.findIndex((cost) => cost <= smallest + Math.max(0, slack));
    if (smallest < Infinity) this.left -= (costs[index] ?? smallest) - smallest;
    return options[index];
  }
}
