import type { Bus } from '../buses/bus.js';
import type { GlassWiring } from '../controllers/chip.js';
import type { ChipId } from '../controllers/chips.js';

/** Where the glass gets its high voltage: the chip's charge pump, or the board. */
export type Supply = 'internal' | 'external';

/** A module with every field filled in. It is plain data. */
export interface Panel extends GlassWiring {
  /** For messages. */
  name: string;
  /** The controller. */
  chip: ChipId;
  /** Pixels across the upright glass. */
  width: number;
  /** Pixels down the upright glass. */
  height: number;
  /** The glass's x runs along RAM rows. */
  transposed: boolean;
  /** Mirror the picture left to right, in software. */
  flipX: boolean;
  /** Mirror the picture top to bottom, in software. */
  flipY: boolean;
  /** For clones whose window addressing does not work. */
  pageModeOnly: boolean;
  /** The supplies it offers, the default first. */
  supplies: readonly Supply[];
  /** Each bus it has, with the rated clock in hertz. */
  buses: Readonly<Partial<Record<Bus, number>>>;
  /** Register values by name, in place of the chip's defaults. */
  init: Readonly<Record<string, readonly number[]>>;
  /** From one pixel to the next, across and down, in millimetres. */
  pitch: readonly [number, number];
  /** The lit part of a pixel, in millimetres. */
  pixel: readonly [number, number];
  /** The colour of 1-bit and grey glass, as `#rrggbb`. `#ffe000 16 #40c8ff` is 16 yellow rows above blue ones. */
  tint: string;
}

/** A module as users describe it: a `preset` with overrides, or a `chip`, `width` and `height` with any other fields. */
export interface PanelDefinition extends Partial<Panel> {
  /** The format's version, which is 1. */
  version?: number;
  /** The built-in module to start from. */
  preset?: string;
}

/** How many RAM columns the glass spans. */
export function columnsOf(
  panel: Pick<PanelDefinition, 'transposed' | 'doubleSegments'> & Pick<Panel, 'width' | 'height'>,
): number {
  return (panel.transposed ? panel.height : panel.width) * (panel.doubleSegments ? 2 : 1);
}
