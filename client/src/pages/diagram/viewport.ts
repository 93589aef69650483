import type { Box } from "./layout";
import type { View } from "./messages";

const LEAST_SCALE = 0.2;
const MOST_SCALE = 3;
/** A press that moves less is a click. */
const DRAG_PIXELS = 4;
const CLEARANCE = 20;

/** Zooms a drawing, and pans it by scrolling, so that wheels, touch and scroll bars work as they do everywhere. */
export class Viewport {
  private scale = 1;
  private drawing: { svg: SVGElement; width: number; height: number } | undefined;

  constructor(
    private readonly frame: HTMLElement,
    private readonly onChange: () => void,
  ) {
    frame.addEventListener("scroll", onChange);
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => this.drag(event));
  }

  get view(): View {
    return { scale: this.scale, left: this.frame.scrollLeft, top: this.frame.scrollTop };
  }

  set view({ scale, left, top }: View) {
    this.scale = scale;
    if (this.drawing) {
      const { svg, width, height } = this.drawing;
      svg.style.width = `${width * scale}px`;
      svg.style.height = `${height * scale}px`;
    }
    this.frame.scrollTo(left, top);
    this.onChange();
  }

  show(svg: SVGElement, { width, height }: Pick<Box, "width" | "height">): void {
    const { view } = this;
    this.drawing = { svg, width, height };
    this.frame.replaceChildren(svg);
    this.view = view;
  }

  /** The point of the frame at `x` and `y` stays where it is. */
  zoomTo(wanted: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const { scale: before, left, top } = this.view;
    const scale = Math.min(Math.max(wanted, LEAST_SCALE), MOST_SCALE);
    this.view = { scale, left: ((left + x) * scale) / before - x, top: ((top + y) * scale) / before - y };
  }

  zoomBy(factor: number): void {
    this.zoomTo(this.scale * factor);
  }

  fit(): void {
    this.shrinkTo(Math.min(this.roomFor("width"), this.roomFor("height")), LEAST_SCALE);
  }

  fitWidth(least: number): void {
    this.shrinkTo(this.roomFor("width"), least);
  }

  panBy(x: number, y: number): void {
    this.frame.scrollBy(x, y);
  }

  /** Moves as little as it can. Of a box that is too large, the start shows. */
  bringIntoView({ x, y, width, height }: Box): void {
    const { scale, left, top } = this.view;
    const nearest = (now: number, start: number, size: number, room: number): number =>
      Math.min(Math.max(now, (start + size) * scale + CLEARANCE - room), start * scale - CLEARANCE);
    const { clientWidth, clientHeight } = this.frame;
    this.frame.scrollTo(nearest(left, x, width, clientWidth), nearest(top, y, height, clientHeight));
  }

  private roomFor(side: "width" | "height"): number {
    return (this.frame.getBoundingClientRect()[side] - 1) / (this.drawing?.[side] ?? 1);
  }

  private shrinkTo(scale: number, least: number): void {
    this.view = { scale: Math.min(Math.max(scale, least), 1), left: 0, top: 0 };
  }

  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    // A pinch comes as many small steps, a wheel's notch as one large one.
    const step = Math.min(Math.max(event.deltaY, -20), 20);
    this.zoomTo(this.scale * Math.exp(-step / 120), event.clientX - left, event.clientY - top);
  }

  private drag(start: PointerEvent): void {
    const { frame } = this;
    const isOnScrollBar =
      start.target === frame && (start.offsetX >= frame.clientWidth || start.offsetY >= frame.clientHeight);
    if (start.button !== 0 || start.pointerType === "touch" || isOnScrollBar) return;
    const { left, top } = this.view;
    const listening = new AbortController();
    const end = (): void => {
      listening.abort();
      frame.classList.remove("dragging");
    };
    const move = ({ clientX, clientY, buttons }: PointerEvent): void => {
      if (buttons === 0) return end();
      const [x, y] = [clientX - start.clientX, clientY - start.clientY];
      if (!frame.classList.contains("dragging") && Math.hypot(x, y) < DRAG_PIXELS) return;
      // The capture also takes the click at the drag's end away from the row where it began.
      frame.setPointerCapture(start.pointerId);
      frame.classList.add("dragging");
      frame.scrollTo(left - x, top - y);
    };
    window.addEventListener("pointermove", move, { signal: listening.signal });
    window.addEventListener("pointerup", end, { signal: listening.signal });
  }
}
