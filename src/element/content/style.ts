import { badOption, choice, isBlank } from '../../settings/values.js';
import { checkFont } from './fonts.js';
import { FITS, TEXT_ALIGNS, TEXT_SCROLLS, VERTICAL_ALIGNS, type Style } from './painter.js';

export type Look = Omit<Style, 'width' | 'height'>;

/** Checks the attributes that lay content out. */
export function resolveLook({
  fit,
  font,
  textColor,
  textAlign,
  verticalAlign,
  scrollText,
}: Partial<Record<keyof Look, string>>): Look {
  const color = isBlank(textColor) ? '#fff' : textColor!;
  return {
    fit: choice('fit', fit, FITS) ?? 'contain',
    font: isBlank(font) ? '8px' : checkFont(font!),
    textColor: CSS.supports('color', color) ? color : badOption('text-color', color, 'a CSS colour'),
    textAlign: choice('text-align', textAlign, TEXT_ALIGNS) ?? 'left',
    verticalAlign: choice('vertical-align', verticalAlign, VERTICAL_ALIGNS) ?? 'top',
    scrollText: scrollText === '' ? 'up' : (choice('scroll-text', scrollText, TEXT_SCROLLS) ?? 'none'),
  };
}
