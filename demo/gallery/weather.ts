import type { Dashboard } from './dashboard.js';

export const weather: Dashboard = {
  title: 'Weather',
  html: `<main>
  <header><h2>Bergen</h2><time data-clock>13:52</time></header>
  <svg class="now"><use href="#fair" /></svg>
  <h1 data-values="18°|18°|19°|18°|17°">18°</h1>
  <p><span>↑ 21°</span> <span>↓ 12°</span></p>
  <h3>Sun, then rain</h3>
  <ul>
    <li>Tue <svg><use href="#rain" /></svg> <b>14°</b></li>
    <li>Wed <svg><use href="#fair" /></svg> <b>17°</b></li>
    <li>Thu <svg><use href="#sun" /></svg> <b>23°</b></li>
  </ul>
</main>
<svg display="none">
  <symbol id="sun" viewBox="0 0 16 16">
    <path fill="#fc3" d="M6 4h4v1h1v1h1v4h-1v1h-1v1H6v-1H5v-1H4V6h1V5h1zM7 0h2v2H7zM7 14h2v2H7zM0 7h2v2H0zM14 7h2v2h-2zM2 2h2v2H2zM12 2h2v2h-2zM2 12h2v2H2zM12 12h2v2h-2z" />
  </symbol>
  <symbol id="fair" viewBox="0 0 16 16">
    <path fill="#fc3" d="M9 3h3v1h1v3h-3V6H9V5H8V4h1zM10 0h1v2h-1zM14 5h2v1h-2zM13 2h1V1h1v1h-1v1h-1zM6 1h1v1h1v1H7V2H6z" />
    <path fill="#fff" d="M4 5h3v1h1v1h1v2h1V8h3v1h1v1h1v3h-1v1H1v-1H0v-3h1V9h1V7h1V6h1z" />
  </symbol>
  <symbol id="rain" viewBox="0 0 16 16">
    <path fill="#fff" d="M4 1h3v1h1v1h1v2h1V4h3v1h1v1h1v3h-1v1H1V9H0V6h1V5h1V3h1V2h1z" />
    <path fill="#4af" d="M3 11h1v2H3zM2 13h1v2H2zM8 11h1v2H8zM7 13h1v2H7zM13 11h1v2h-1zM12 13h1v2h-1z" />
  </symbol>
</svg>`,
  css: `main { display: grid; grid: 13px 1fr 11px / 40px 1fr auto; height: 100%; align-items: center; white-space: nowrap }
header, h3, ul { grid-column: 1 / -1 }
header { display: flex; justify-content: space-between; align-self: stretch; border-bottom: 1px solid #8af }
h2 { font: inherit }
svg { width: 16px; height: 16px }
.now { width: 32px; height: 32px }
h1 { font: bold 24px/24px oled-12; padding-top: 2px }
p { display: grid; gap: 2px; color: #8cf }
ul { display: none; padding: 0 }

@container (width < 128px) {
  p { display: none }
}
/* 72x40 */
@container (height < 56px) {
  main { grid: 1fr 9px / 22px 1fr }
  header { display: none }
  .now { width: 16px; height: 16px; margin-left: 2px }
  h3 { font: 8px oled-8; text-align: center }
}
/* 96x16 */
@container (height < 36px) {
  main { grid: 16px / 19px auto 1fr; align-content: center }
  .now { margin: 0 }
  h1 { padding: 0; font: bold 12px oled-12 }
  p { display: grid; gap: 0; justify-content: end; font: 8px/8px oled-8 }
  h3 { display: none }
}
/* 128x128 */
@container (height >= 96px) {
  main { grid-template-rows: 13px 1fr 17px 47px }
  h3 { align-self: start }
  ul { display: flex; justify-content: space-around; padding-top: 4px; border-top: 1px solid #8af }
  li { display: grid; gap: 2px; justify-items: center }
}
/* 64x128 */
@container (height >= 96px) and (width < 96px) {
  main { grid: 13px 37px 1fr 52px / 100%; justify-items: center }
  header, ul { width: 100% }
  header { justify-content: center }
  header time, h3 { display: none }
  h1 { padding: 0 0 0 6px }
  ul { display: block; padding: 1px 0 0 }
  li { display: grid; grid: 17px / 1fr 16px 1fr; gap: 0; justify-items: start; align-items: center }
  li b { justify-self: end }
}`,
};
