import { htmlFor } from 'oled-panel/setup';
import type { Hardware } from '../choices.js';
import { sanitize } from './sanitize.js';

async function textAt(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave HTTP ${response.status}`);
  return response.text();
}

/** These two would end a script element early. Escaped, they mean the same to JavaScript. */
const inScript = (code: string): string => code.replace(/<(?=\/script|!--)/gi, '\\x3c');

/** One file that needs no other, so that it works even when it is opened straight from a folder. */
export async function pageFor(hardware: Hardware, typed: { html: string; css: string }): Promise<string> {
  const [feed, library] = await Promise.all(['feed.js', 'oled-panel.js'].map(textAt));
  const { nodes, css } = sanitize(typed.html, typed.css);
  const holder = nodes.ownerDocument.createElement('div');
  holder.append(nodes);
  const [tag] = /<oled-panel [^>]*/.exec(htmlFor(hardware))!;
  return `<!doctype html>
<meta charset="utf-8">
<title>My panel</title>

<style>
${css.replace(/<\/(?=style)/gi, '<\\/')}
</style>

${tag} content="html">
${holder.innerHTML}
</oled-panel>

<script type="module">
${inScript(feed.replace('export ', ''))}feed(document);
setInterval(feed, 1000, document);
</script>

<!-- The library, which is oled-panel.js -->
<script type="module">
${inScript(library)}</script>
`;
}

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/html' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
