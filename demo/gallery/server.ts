import type { Dashboard } from './dashboard.js';

const CPU = '38|44|61|72|55|47|33|29';

export const server: Dashboard = {
  title: 'Server',
  html: `<main>
  <header><h2>web-01</h2><span>up 42 days</span></header>
  <label style="color: #4f8">CPU
    <meter max="100" value="38" data-values="${CPU}"></meter>
    <b data-values="${CPU}">38</b>
  </label>
  <label style="color: #4cf">RAM
    <meter max="100" value="64" data-values="64|65|67|66"></meter>
    <b data-values="64|65|67|66">64</b>
  </label>
  <label style="color: #fc3">SSD
    <meter max="100" value="81"></meter>
    <b>81</b>
  </label>
  <p><strong data-values="482|517|640|733|598|526|455|431">482</strong> req/s</p>
  <svg viewBox="0 0 64 16" preserveAspectRatio="none">
    <path d="M0 13 4 12 8 13 12 10 16 11 20 6 24 8 28 7 32 11 36 9 40 10 44 4 48 1 52 5 56 3 60 8 64 6" />
  </svg>
</main>`,
  css: `main { display: grid; grid: 15px repeat(3, 12px) 1fr / auto 1fr; height: 100%; white-space: nowrap }
header, label { grid-column: 1 / -1; display: flex; align-items: center; justify-content: space-between }
header { height: 13px; padding: 0 2px; background: #fff; color: #000 }
h2 { font: 10px oled-10 }
header span { font: 8px oled-8 }
meter { flex: 1; height: 7px; margin: 0 3px 0 auto; max-width: calc(100% - 53px) }
b { width: 22px; color: #fff; text-align: right }
b::after { content: '%'; font: 8px/0 oled-8 }
p { align-self: end; font: 8px oled-8 }
strong { font: 10px oled-10 }
svg { width: calc(100% - 6px); height: 12px; place-self: end }
path { fill: none; stroke: #f9f; vector-effect: non-scaling-stroke; shape-rendering: crispEdges }

@container (width < 128px) {
  header span { display: none }
  label { font: 8px oled-8 }
  meter { max-width: calc(100% - 41px) }
  b { width: 18px }
}
/* 72x40 */
@container (height < 56px) {
  main { grid: 13px repeat(3, 9px) / 100% }
  header { height: 11px }
  p, svg { display: none }
}
/* 96x16 */
@container (height < 36px) {
  main { grid: 8px 8px / 100%; align-content: center }
  header, label:last-of-type { display: none }
  label { font: 8px/8px oled-8 }
}
/* 128x128 */
@container (height >= 96px) {
  main { grid: 20px repeat(3, 14px) 31px 1fr / 100% }
  header { height: 17px }
  h2 { font: bold 12px oled-12 }
  meter { height: 9px }
  p { font: 10px oled-10 }
  strong { font: bold 24px/24px oled-12 }
  svg { width: 100%; height: calc(100% - 4px); min-height: 0; border-bottom: 1px solid #88f }
}
/* 64x128 */
@container (height >= 96px) and (width < 96px) {
  main { grid-template-rows: 19px repeat(3, 22px) 17px 1fr }
  label { flex-wrap: wrap; align-content: center; font: 10px oled-10 }
  meter { order: 1; flex-basis: 100%; max-width: none; height: 7px; margin: 0 }
  b { width: auto }
  strong { font: bold 12px oled-12 }
}`,
};
