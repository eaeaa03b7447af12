import type { Dashboard } from './dashboard.js';

export const departures: Dashboard = {
  title: 'Departures',
  html: `<header><h2>Central</h2><time data-clock>13:52</time></header>
<ol>
  <li><b style="--line: #4f8">4</b> <span>Harbour</span> <time data-values="2|2|1|1">2</time></li>
  <li><b style="--line: #f75">12</b> <span>Airport</span> <time data-values="6|5|5|5">6</time></li>
  <li><b style="--line: #4cf">7</b> <span>Old Town</span> <time data-values="9|9|9|8">9</time></li>
  <li><b style="--line: #4f8">4</b> <span>Harbour</span> <time>14</time></li>
  <li><b style="--line: #f9f">31</b> <span>University</span> <time>18</time></li>
  <li><b style="--line: #f75">12</b> <span>Airport</span> <time>21</time></li>
  <li><b style="--line: #4cf">7</b> <span>Old Town</span> <time>25</time></li>
</ol>`,
  css: `header { display: flex; justify-content: space-between; align-items: baseline; height: 14px; border-bottom: 1px solid #8af }
h2 { font: bold 12px oled-12 }
ol { max-height: calc(100cqh - 15px); box-sizing: border-box; padding: 1px 0 0; overflow: hidden }
li { display: flex; align-items: center; gap: 4px; height: 16px; white-space: nowrap }
b { flex: none; width: 16px; padding-left: 1px; line-height: 13px; background: var(--line); color: #000; text-align: center }
span { flex: 1; overflow: hidden; text-overflow: ellipsis }
li time { color: #fc3 }
li time::after { content: ' min'; font: 8px/0 oled-8 }

@container (width < 128px) {
  header, h2 { font: 10px oled-10 }
  li time::after { content: '′' }
}
/* 72x40 */
@container (height < 56px) {
  header { display: none }
  ol { max-height: 100cqh; padding: 0; font: 8px oled-8 }
  li { gap: 2px; height: round(down, 100cqh / 3, 1px) }
  b { width: 12px; line-height: 9px; padding-block: 1px }
}
/* 96x16 */
@container (height < 36px) {
  ol { font: 10px oled-10 }
  li { gap: 4px; height: 16px }
  b { width: 16px; line-height: 11px }
  li time::after { content: ' min' }
}
/* 64x128 */
@container (height >= 96px) and (width < 96px) {
  header { justify-content: center; height: 12px }
  ol { max-height: none }
  header time { display: none }
  li { display: grid; grid: 10px 11px / auto 1fr; align-content: center; gap: 0 3px; height: 28px }
  b { grid-row: span 2; width: 14px; line-height: 21px }
  span { font: 8px oled-8 }
  li time::after { content: ' min' }
  li:nth-child(n + 5) { display: none }
}`,
};
