import type { Dashboard } from './dashboard.js';

export const queue: Dashboard = {
  title: 'Queue number',
  html: `<main>
  <h2>Now serving</h2>
  <h1 data-values="42|42|43|43|44|44|45|45">42</h1>
  <p>Desk <b data-values="3|3|1|1|4|4|2|2">3</b></p>
  <footer>
    <span><b data-values="7|8|7|7|6|7|6|8">7</b> waiting</span>
    <span><b data-values="12|14|12|11|9|11|9|13">12</b> min</span>
  </footer>
</main>`,
  css: `main { display: grid; grid: 15px 1fr 10px / 1fr auto; height: 100%; white-space: nowrap }
h2, footer { grid-column: 1 / -1 }
h2 { font: 10px oled-10 }
h1 { font: bold 36px/36px oled-12; color: #fc3 }
h1::before { content: 'A'; margin-right: 2px }
p { align-self: start; padding: 3px 5px 0 6px; font: 8px oled-8; background: #fff; color: #000; text-align: center }
p b { display: block; font: bold 24px/24px oled-12; margin-top: 1px }
footer { display: flex; justify-content: space-between; font: 8px oled-8; align-items: end; color: #8cf }

@container (width < 128px) {
  h1::before { content: none }
}
/* 72x40 */
@container (height < 56px) {
  main { grid: 12px 1fr / 1fr auto }
  h1 { font: bold 24px/24px oled-12; margin-top: 3px }
  p { padding: 2px 3px 1px 4px }
  p b { font: bold 12px oled-12 }
  footer { display: none }
}
/* 96x16 */
@container (height < 36px) {
  main { grid: 16px / auto 1fr auto; gap: 3px; place-content: center; align-items: center }
  h2 { grid-column: auto; width: 28px; font: 8px/8px oled-8; white-space: normal }
  h1 { margin: 0; font: bold 12px oled-12; text-align: center }
  p { align-self: center; padding: 0 2px 0 3px }
  p b { display: inline; margin: 0; font: bold 12px/15px oled-12 }
}
/* 128x128 */
@container (height >= 96px) {
  main { grid: 16px 1fr 29px 19px / 100%; text-align: center }
  h2 { font: bold 12px oled-12 }
  h1 { align-self: center; font: bold 48px/48px oled-12; padding-top: 4px }
  p { padding: 3px 0 0; font: bold 24px/26px oled-12; background: #4f8 }
  p b { display: inline; font: inherit }
  footer { font: 10px oled-10 }
}
/* 64x128 */
@container (height >= 96px) and (width < 96px) {
  main { grid-template-rows: 13px 1fr 21px 31px }
  h2 { font: 10px oled-10 }
  h1 { padding-left: 2px }
  p { padding: 1px 0; font: bold 12px/19px oled-12 }
  footer { flex-direction: column; justify-content: end; align-items: center; gap: 1px }
}`,
};
