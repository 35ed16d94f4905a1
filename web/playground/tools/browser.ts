import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** The system's Chromium, unable to reach anything but loopback. */
export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1'],
  });
