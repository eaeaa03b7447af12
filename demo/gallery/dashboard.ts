/**
 * One design. Its CSS starts with a 128x64 panel, and container queries fit it to the others. The colours are bright
 * ones on black, so that 1-bit glass lights them all.
 */
export interface Dashboard {
  title: string;
  html: string;
  css: string;
}
