/** Gathers the manual's source in build/manual/, for Sphinx. The navigation follows docs/index.md. */
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../playground/tools/server';
import { CODES, manualPage, pageOf } from './page';

const docs = join(ROOT, 'docs');
const source = join(ROOT, 'build/manual');

const pagesIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .sort()
    .map((name) => join(folder, name));

const toctree = (lines: string[]) => ['', '```{toctree}', ':hidden:', ...lines, '```', ''].join('\n');

/** Each heading is a group, of the pages that begin the items of its list. */
function navigation(index: string): string {
  const groups = index.split(/^## /m).slice(1);
  return groups
    .map((group) => {
      const pages = [...group.matchAll(/^- \[(.+?)\]\((.+?)\.md\)/gm)].map(
        ([, title, page]) => `${title} <${page}>`,
      );
      return toctree([`:caption: ${group.split('\n')[0]}`, '', ...pages]);
    })
    .join('');
}

function listOfCodes(): string {
  const rows = pagesIn(CODES).map((file) => {
    const summary = readFileSync(file, 'utf8').split('\n\n')[1]?.replaceAll('\n', ' ');
    return `| [${basename(file, '.md')}](${basename(file)}) | ${summary} |`;
  });
  return `# Diagnostic codes

Every error, warning and hint has a code. Its page gives the rule, a program that breaks it, and the same program
corrected. \`fickle explain CODE\` prints the same page in a terminal.

| Code | Meaning |
|---|---|
${rows.join('\n')}
${toctree([':glob:', '', '*'])}`;
}

rmSync(source, { recursive: true, force: true });
mkdirSync(join(source, 'codes'), { recursive: true });
cpSync(join(docs, 'images'), join(source, 'images'), { recursive: true });
for (const file of [...pagesIn(docs), join(ROOT, 'CONTRIBUTING.md'), ...pagesIn(CODES)]) {
  const page = pageOf(file) ?? '';
  const text = manualPage(file);
  writeFileSync(join(source, page), page === 'index.md' ? text + navigation(text) : text);
}
writeFileSync(join(source, 'codes/index.md'), listOfCodes());
