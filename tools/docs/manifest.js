import { readFileSync } from 'node:fs';
import { create, ts } from '@custom-elements-manifest/analyzer';
import { litPlugin } from '@custom-elements-manifest/analyzer/src/features/framework-plugins/lit/lit.js';

const BASES = ['src/element/attributes.ts', 'src/element/content-attributes.ts'];
/** Each element's source, by the entry point that exports it. */
const ENTRIES = { 'dist/lib/index.js': 'src/element/oled-panel.ts', 'dist/lib/setup.js': 'src/setup/oled-setup.ts' };

const withoutOrigin = (item) => ({ ...item, inheritedFrom: undefined });

/** The custom elements manifest. Base classes are folded in, since they are not exported. */
export function buildManifest() {
  const sources = [...BASES, ...Object.values(ENTRIES)].map((path) =>
    ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.ES2022, true),
  );
  const { schemaVersion, modules } = create({ modules: sources, plugins: litPlugin() });
  const describe = ([path, source]) => {
    const element = modules.find((module) => module.path === source).declarations.find(({ tagName }) => tagName);
    const members = element.members.filter(
      (member) => member.description && !member.static && member.privacy !== 'private',
    );
    const attributes = element.attributes.map((attribute) => {
      const { description, type } = members.find(({ name }) => name === attribute.fieldName);
      return withoutOrigin({ ...attribute, description, type });
    });
    const declaration = { name: element.name, module: path };
    return {
      kind: 'javascript-module',
      path,
      declarations: [
        {
          ...element,
          superclass: { name: 'LitElement', package: 'lit' },
          members: members.map(withoutOrigin),
          attributes,
        },
      ],
      exports: [
        { kind: 'js', name: element.name, declaration },
        { kind: 'custom-element-definition', name: element.tagName, declaration },
      ],
    };
  };
  return { schemaVersion, modules: Object.entries(ENTRIES).map(describe) };
}
