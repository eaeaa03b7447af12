import type { OledPanel } from 'oled-panel';
import type { Choices } from '../choices.js';

/** What an example runs on. */
export interface Stage {
  element: OledPanel;
  width: number;
  height: number;
  color: boolean;
  /** The pictures of the panel, which take pointer input and dropped files. */
  surfaces: HTMLElement[];
  /** For the example's own controls. */
  controls: HTMLElement;
  /** Aborts when another example takes over. */
  signal: AbortSignal;
  choices(): Choices;
  change(changes: Partial<Choices>): void;
}

export type Draw = (context: CanvasRenderingContext2D, color: boolean) => void;

/** Replaces the element's content and the attributes that examples set. */
export function present({ element }: Stage, content: Node | string, look: Partial<OledPanel> = {}): void {
  const plain = { font: undefined, fit: undefined, dither: undefined, textAlign: undefined, verticalAlign: undefined };
  Object.assign(element, plain, { scrollText: undefined, content: undefined }, look).replaceChildren(content);
}

export function presentCanvas(stage: Stage): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width: stage.width, height: stage.height });
  present(stage, canvas);
  return canvas.getContext('2d')!;
}

/** Redraws on a timer, which keeps running in a hidden tab, as animation frames do not. */
export function animate(stage: Stage, ms: number, draw: Draw): void {
  const context = presentCanvas(stage);
  const redraw = (): void => {
    context.reset();
    context.fillStyle = '#fff';
    draw(context, stage.color);
  };
  redraw();
  const timer = setInterval(redraw, ms);
  stage.signal.addEventListener('abort', () => clearInterval(timer));
}
