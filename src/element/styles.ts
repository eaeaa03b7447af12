import { css } from 'lit';

/** Shared with the set-up element. */
export const controlStyles = css`
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  button {
    font: inherit;
    font-weight: 600;
    padding: 0.45em 1em;
    border: 1px solid transparent;
    border-radius: var(--oled-radius, 0.5em);
    background: var(--oled-accent, #0b62d0);
    color: var(--oled-on-accent, #fff);
    cursor: pointer;
  }
  button:hover {
    filter: brightness(1.1);
  }
  :focus-visible {
    outline: 2px solid var(--oled-accent, #0b62d0);
    outline-offset: 2px;
  }
  [part~='warning'],
  [part~='help'] {
    margin-top: 0.6em;
    padding: 0.6em 0.8em;
    border: 1px solid color-mix(in srgb, currentColor 25%, transparent);
    border-radius: var(--oled-radius, 0.5em);
  }
  [part~='warning'] {
    border-inline-start: 4px solid #d98200;
  }
  ol {
    margin: 0.5em 0 0.8em;
    padding-inline-start: 1.4em;
  }
`;

export const panelStyles = css`
  :host {
    display: inline-block;
    max-width: 100%;
    vertical-align: top;
  }
  [part='glass'] {
    padding: 0.6em;
    border-radius: var(--oled-radius, 0.5em);
    background: var(--oled-bezel, #000);
  }
  canvas {
    display: block;
    width: calc(var(--columns, 128) * var(--oled-scale, 3) * 1px);
    min-width: 100%;
    max-width: 100%;
    aspect-ratio: 2;
    color: var(--oled-outline, #ff3d81);
    image-rendering: pixelated;
  }
  [part='controls'] {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0.4em 0.8em;
    margin-top: 0.6em;
  }
  /* Messages wrap to the preview's width instead of widening the element. */
  [part='controls'],
  [part='warning'],
  [aria-live] {
    box-sizing: border-box;
    width: 18em;
    min-width: 100%;
    max-width: 100%;
    font-size: 0.9em;
    overflow-wrap: break-word;
  }
  [part='message'] {
    flex: 1 1 10em;
    min-width: 0;
  }
`;
