import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../../', import.meta.url));
export const HOME = `${ROOT}build/portable/`;
export const NATIVE = `${ROOT}.venv/bin/fickle`;

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'fickle é ')));
after(() => fs.rmSync(scratch, { recursive: true }));

export function folderWith(files: Record<string, string>): string {
  const folder = fs.mkdtempSync(`${scratch}/`);
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`${folder}/${name}`, text);
  return folder;
}

const branches = Array.from({ length: 2000 }, (_, n) => `if (n == ${n}) { print(${n}); }`);

/** Programs at the language's limits, with what each prints. */
export const DEEP = {
  sum: [`print(${Array(10_000).fill(1).join(' + ')});\n`, '10000\n'],
  nesting: [`print(${'-('.repeat(245)}1${')'.repeat(245)});\n`, '-1\n'],
  chain: [`int n := 1999;\n${branches.join(' else ')}\n`, '1999\n'],
};
export const TOO_DEEP = `print(${'('.repeat(50_000)}1${')'.repeat(50_000)});\n`;
export const ENDLESS = 'int n := 0;\nwhile (true) {\n  print(n);\n}\n';
