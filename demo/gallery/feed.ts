/** Stands in for real data. `data-clock` shows the time, and `data-values` takes its values in turn. */
export function feed(root: ParentNode): void {
  const step = Math.floor(Date.now() / 1000);
  for (const element of root.querySelectorAll<HTMLElement>('[data-clock], [data-values]')) {
    const values = element.dataset.values?.split('|') ?? [new Date().toTimeString().slice(0, 5)];
    const value = values[step % values.length];
    if (element.matches('meter, progress')) element.setAttribute('value', value);
    else if (element.textContent !== value) element.textContent = value;
  }
}
