import { html, render } from 'lit';
import { drawText } from 'oled-panel';
import { presentCanvas, type ExampleHost } from './host.js';

export function startPad(host: ExampleHost): void {
  const { width, height, signal } = host;
  const context = presentCanvas(host);
  const clear = (): void => context.clearRect(0, 0, width, height);
  Object.assign(context, { fillStyle: '#fff', textAlign: 'center', lineWidth: 2, lineCap: 'round' });
  drawText(context, 'Draw here', width / 2, height / 2 + 2);

  let blank = true;
  let last: [number, number] | undefined;
  for (const surface of host.surfaces) {
    const canvas = surface.shadowRoot?.querySelector('canvas') ?? surface;
    const stroke = (event: PointerEvent): void => {
      const box = canvas.getBoundingClientRect();
      const point: [number, number] = [
        ((event.x - box.x) / box.width) * width,
        ((event.y - box.y) / box.height) * height,
      ];
      context.strokeStyle = host.color ? `hsl(${event.timeStamp / 10} 100% 60%)` : '#fff';
      context.stroke(new Path2D(`M${(last ?? point).join()}L${point.join()}`));
      last = point;
    };
    const press = (event: PointerEvent): void => {
      if (blank) clear();
      blank = false;
      canvas.setPointerCapture(event.pointerId);
      stroke(event);
    };
    canvas.addEventListener('pointerdown', press, { signal });
    canvas.addEventListener('pointermove', (event) => last && stroke(event), { signal });
    canvas.addEventListener('lostpointercapture', () => (last = undefined), { signal });
    Object.assign(canvas.style, { touchAction: 'none', cursor: 'crosshair' });
    signal.addEventListener('abort', () => Object.assign(canvas.style, { touchAction: '', cursor: '' }));
  }
  render(html`<button @click=${clear}>Clear the drawing</button>`, host.controls);
}
