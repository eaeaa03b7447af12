/** Each row's bytes as a share of the best peer's, as an SVG bar chart. */
export function drawChart(rows) {
  const [left, full, step, top] = [170, 400, 20, 34];
  const height = top + rows.length * step + 10;
  const bars = rows.map(({ set, bus, scene, ratio }, i) => {
    const y = top + i * step;
    const fill = set.startsWith('rgb') ? '#b4530a' : bus === 'i2c' ? '#0b6bcb' : '#0a7d62';
    return [
      `<text x="${left - 8}" y="${y + 12}" text-anchor="end">${set.startsWith('rgb') ? 'colour' : '1-bit'} ${bus} ${scene}</text>`,
      `<rect x="${left}" y="${y}" width="${full}" height="15" fill="#e6e9ee"/>`,
      `<rect x="${left}" y="${y}" width="${Math.round(full * ratio)}" height="15" fill="${fill}"/>`,
      `<text x="${left + full + 8}" y="${y + 12}">${ratio.toFixed(2)}</text>`,
    ].join('');
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 ${height}" width="620" font-family="sans-serif" font-size="12" fill="#1c2430">`,
    `<rect width="620" height="${height}" fill="#fff"/>`,
    `<text x="${left}" y="20" font-weight="bold">Bus bytes, as a share of the best other driver's (grey)</text>`,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
