import { execSync } from 'node:child_process';
import puppeteer from 'puppeteer-core';
import { BACKSPACE, type Browser, closedPort, environmentIn, PATIENCE_MS, WINDOW } from './browser';

/** Starts the system's Firefox, unable to reach anything but loopback. */
export async function launchFirefox(home: string): Promise<Browser> {
  const proxyPort = await closedPort();
  const firefox = await puppeteer.launch({
    browser: 'firefox',
    executablePath: execSync('command -v firefox-esr || command -v firefox', { encoding: 'utf8' }).trim(),
    env: environmentIn(home),
    defaultViewport: WINDOW,
    timeout: PATIENCE_MS,
    protocolTimeout: PATIENCE_MS,
    extraPrefsFirefox: {
      'network.dns.disabled': true,
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': proxyPort,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': proxyPort,
      'network.proxy.no_proxies_on': '127.0.0.1',
      'network.proxy.allow_bypass': false,
      'network.proxy.failover_direct': false,
      // This mode switches off DNS over HTTPS.
      'network.trr.mode': 5,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'app.normandy.enabled': false,
      'app.update.disabledForTesting': true,
      'extensions.update.enabled': false,
      'datareporting.healthreport.uploadEnabled': false,
      'datareporting.policy.dataSubmissionEnabled': false,
      'toolkit.telemetry.enabled': false,
    },
  });
  const page = await firefox.newPage().catch(async (error) => {
    await firefox.close();
    throw error;
  });
  page.setDefaultTimeout(PATIENCE_MS);
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    evaluate: (expression) => page.evaluate(expression),
    click: (selector) => page.click(selector),
    async type(text) {
      for (const key of text)
        await (key === BACKSPACE ? page.keyboard.press('Backspace') : page.keyboard.type(key));
    },
    close: () => firefox.close(),
  };
}
