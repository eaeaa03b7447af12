import type { Dashboard } from './dashboard.js';

export const room: Dashboard = {
  title: 'Meeting room',
  html: `<main>
  <header><h2>Aurora</h2><time data-clock>13:52</time></header>
  <h1>FREE</h1>
  <p>until <b>14:30</b></p>
  <ul>
    <li><time>14:30</time> Design review</li>
    <li><time>16:00</time> Budget</li>
    <li><time>17:15</time> Interview</li>
  </ul>
  <footer>
    <i style="--from: 1; --slots: 3"></i>
    <i style="--from: 6; --slots: 2"></i>
    <i style="--from: 13; --slots: 2"></i>
    <i style="--from: 16; --slots: 2"></i>
    <i style="--from: 19; --slots: 1"></i>
  </footer>
</main>`,
  css: `main { display: grid; grid: 13px 28px 1fr 8px / auto 1fr; height: 100%; white-space: nowrap }
header, ul, footer { grid-column: 1 / -1 }
header { display: flex; justify-content: space-between; border-bottom: 1px solid #8af }
h2 { font: inherit }
h1 { align-self: center; font: bold 24px/24px oled-12; color: #4f8; padding-top: 2px }
p { align-self: center; text-align: right; font: 8px oled-8 }
p b { display: block; font: bold 12px oled-12 }
ul { padding: 0; list-style: none; overflow: hidden }
li + li { display: none }
li time { color: #8af }
footer { display: grid; grid: 5px / repeat(20, 1fr); align-content: end; padding-bottom: 1px; border-bottom: 1px solid #8af }
i { grid-column: var(--from) / span var(--slots); background: #f75 }

@container (width < 128px) {
  h1 { padding: 0 4px; font: bold 12px/17px oled-12; background: #4f8; color: #000; text-align: center }
  ul { font: 8px oled-8 }
}
/* 72x40 */
@container (height < 56px) {
  main { grid: 10px 17px 1fr / 1fr; gap: 1px }
  header { font: 8px oled-8; border: 0 }
  p { text-align: center }
  p, p b { display: inline; font: 10px oled-10 }
  ul, footer { display: none }
}
/* 96x16 */
@container (height < 36px) {
  main { grid: 8px 8px / auto 1fr; gap: 0 4px; align-content: center }
  h1 { grid-area: 1 / 1 / 3; padding: 0 3px 0 4px; font: bold 12px/15px oled-12; background: #4f8; color: #000 }
  header { grid-column: 2 }
  header time { display: none }
  header, p, p b { font: 8px/8px oled-8; text-align: left }
}
/* 128x128 */
@container (height >= 96px) {
  main { grid: 16px auto auto 1fr 8px / 100%; gap: 3px }
  h2 { font: bold 12px oled-12 }
  header time { margin-top: 2px }
  h1 { padding: 2px 0 0 2px; font: bold 24px/29px oled-12; background: #4f8; color: #000; text-align: center }
  p { font: 10px oled-10; text-align: center }
  p b { display: inline }
  ul { align-content: center }
  li, li + li { display: block; line-height: 13px }
}
/* 64x128 */
@container (height >= 96px) and (width < 96px) {
  header { justify-content: center }
  header time, li:last-child { display: none }
  h1 { padding: 0; font: bold 12px/23px oled-12 }
  p b { font: inherit }
  li, li + li { margin: 3px 0; line-height: 9px }
  li time { display: block; font: 10px oled-10 }
}`,
};
