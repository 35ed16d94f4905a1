/** Builds the server's source package, and from it a wheel for this platform, into bundled/. */
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';

const bundle = path.resolve(__dirname, '../bundled');
const repository = path.resolve(__dirname, '../..');

fs.rmSync(bundle, { recursive: true, force: true });
execFileSync(process.env.PYTHON ?? 'python3', ['-m', 'build', '--quiet', '--outdir', bundle, repository], {
  stdio: 'inherit',
});
