import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The commented members of interfaces, each given as `path#Name` from src/. */
export function membersOf(...interfaces) {
  return interfaces.flatMap((place) => {
    const [path, name] = place.split('#');
    const file = ts.createSourceFile(path, readFileSync(`src/${path}`, 'utf8'), ts.ScriptTarget.Latest, true);
    const { members } = file.statements.find((statement) => statement.name?.text === name);
    return members
      .filter(({ jsDoc }) => jsDoc?.[0].comment)
      .map(({ name, parameters, jsDoc }) => ({
        name: name.text + (parameters ? `(${parameters.map(({ name }) => name.text).join(', ')})` : ''),
        description: jsDoc[0].comment.replaceAll('\n', ' '),
      }));
  });
}

export const definitionFields = () =>
  membersOf('panels/panel.ts#PanelDefinition', 'panels/panel.ts#Panel', 'controllers/chip.ts#GlassWiring');
