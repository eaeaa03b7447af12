// Renders the README and docs/ as the site's manual.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { Marked, Renderer } from 'marked';
import { withRepositoryLinks } from './repository.js';

const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => `${folder}/${name}`) : []);

/** A heading's id, as GitHub makes it, so that the same links work in both places. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** The manual's Markdown files, in the order of the README's list. */
export function manualPages() {
  if (!existsSync('README.md')) return [];
  const place = (path) => read('README.md').lastIndexOf(`](${path})`);
  const pages = filesIn('docs').filter((path) => path.endsWith('.md'));
  return ['README.md', ...pages.sort((a, b) => place(a) - place(b))];
}

const nameOf = (page) => (page === 'README.md' ? 'index.html' : `${posix.basename(page, '.md')}.html`);
const titleOf = (page) => (page === 'README.md' ? 'Overview' : /^# (.*)/m.exec(read(page))[1].replaceAll('`', ''));
const escape = (text) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** Where a link of a page leads on the site. It is undefined for a file that only the repository has, if that is unknown. */
function siteUrl(href, page, repository) {
  if (/^(https?:|#)/.test(href)) return href;
  const [, file, anchor] = /^([^#]*)(.*)$/.exec(href);
  const path = posix.join(posix.dirname(page), file);
  if (manualPages().includes(path)) return nameOf(path) + anchor;
  if (path.startsWith('docs/images/')) return posix.relative('docs', path);
  return repository && `${repository}/blob/HEAD/${path}${anchor}`;
}

function renderBody(page, repository) {
  const renderer = {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    link({ href, tokens }) {
      const url = siteUrl(href, page, repository);
      const text = this.parser.parseInline(tokens);
      return url ? `<a href="${escape(url)}">${text}</a>` : text;
    },
    image: ({ href, text }) => `<img src="${escape(siteUrl(href, page, repository))}" alt="${escape(text)}">`,
    table(token) {
      return `<div class="table" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>`;
    },
  };
  return new Marked({ renderer }).parse(read(page));
}

function renderPage(page, repository) {
  const entry = (other) =>
    `<a href="${nameOf(other)}"${other === page ? ' aria-current="page"' : ''}>${escape(titleOf(other))}</a>`;
  const parts = {
    title: escape(titleOf(page)),
    contents: manualPages().map(entry).join('\n'),
    body: renderBody(page, repository),
  };
  const template = withRepositoryLinks(read('demo/manual.html'), repository);
  return template.replace(/\{(title|contents|body)\}/g, (_, name) => parts[name]);
}

/** The manual's files, in the form that `siteOptions` takes. */
export const manualFiles = (repository) => [
  ...manualPages().map((page) => ({
    path: `manual/${nameOf(page)}`,
    sources: [page, 'demo/manual.html'],
    make: () => renderPage(page, repository),
  })),
  ...filesIn('docs/images').map((image) => ({ path: `manual/${posix.relative('docs', image)}`, sources: [image] })),
];
