// `npm run generate`: writes the JSON Schemas from the Rust types, and the TypeScript types from the schemas.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { capture, root, run } from './shell.mjs';

const schemas = join(root, 'pkg-template/schemas');
const typeName = (name) => name[0].toUpperCase() + name.slice(1);

function comment(text, indent) {
  if (!text) return '';
  const lines = text.split('\n').map((line) => `${indent} * ${line}`.trimEnd());
  return lines.length === 1 ? `${indent}/** ${text} */\n` : `${indent}/**\n${lines.join('\n')}\n${indent} */\n`;
}

function typeOf(schema, isRequired = true) {
  const choices = schema.oneOf ?? schema.allOf;
  if (choices) return choices.map((choice) => typeOf(choice)).join(' | ');
  if (schema.$ref) return typeName(schema.$ref.split('/').at(-1));
  if (schema.enum || 'const' in schema)
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(' | ');
  if (schema.type === 'array') return `(${typeOf(schema.items)})[]`;
  if (schema.type === 'object') return `Record<string, ${typeOf(schema.additionalProperties)}>`;
  // A flag that may be left out is written only when it is set.
  if (schema.type === 'boolean' && !isRequired) return 'true';
  return schema.type === 'integer' ? 'number' : schema.type;
}

function declaration(name, schema) {
  const opening = comment(schema.description, '');
  if (!schema.properties) return `${opening}export type ${name} = ${typeOf(schema)};\n`;
  const fields = Object.entries(schema.properties).map(([key, field]) => {
    const isRequired = schema.required?.includes(key) ?? false;
    return `${comment(field.description, '  ')}  ${key}${isRequired ? '' : '?'}: ${typeOf(field, isRequired)};\n`;
  });
  return `${opening}export interface ${name} {\n${fields.join('')}}\n`;
}

/** Each generated TypeScript file, as its path and its text. Go's events are described by hand. */
export function typeFiles() {
  const names = readdirSync(schemas).map((file) => file.replace('.schema.json', ''));
  return names
    .filter((name) => name !== 'event')
    .map((name) => {
      const schema = JSON.parse(readFileSync(join(schemas, `${name}.schema.json`), 'utf8'));
      const all = Object.entries({ [name]: schema, ...schema.definitions });
      const heading = '// Written by `npm run generate` from the Rust types. Change those instead.\n';
      const input = [heading, ...all.map(([type, definition]) => declaration(typeName(type), definition))].join('\n');
      const path = `js/${name}-types.ts`;
      const formatter = [join(root, 'node_modules/@biomejs/biome/bin/biome'), 'format', `--stdin-file-path=${path}`];
      return [join(root, path), `${capture(process.execPath, formatter, { input, stdio: 'pipe' })}\n`];
    });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  run('cargo', ['test', '--quiet', '--lib'], { env: { UPDATE_SCHEMAS: '1' } });
  for (const [path, text] of typeFiles()) writeFileSync(path, text);
}
