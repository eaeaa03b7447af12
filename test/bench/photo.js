import { withPage } from './page.js';

/** Shows a 50-megapixel JPEG. Returns the milliseconds until it is up, and the longest that the page had to wait. */
export function timePhoto(turned) {
  return withPage('<oled-panel panel="ssd1351-128x128"></oled-panel>', ({ page }) =>
    page.evaluate(async (turned) => {
      const { photo } = await import('/test/support/images.js');
      const src = URL.createObjectURL(await photo(8688, 5792, turned));
      const element = document.querySelector('oled-panel');
      const preview = element.shadowRoot.querySelector('canvas').getContext('2d');
      const start = performance.now();
      let longest = 0;
      element.append(Object.assign(new Image(), { src }));
      for (let last = start; !preview.getImageData(100, 100, 1, 1).data[0]; last = performance.now()) {
        await new Promise((resolve) => setTimeout(resolve));
        longest = Math.max(longest, performance.now() - last);
      }
      return { total: performance.now() - start, longest };
    }, turned),
  );
}
