import assert from 'node:assert/strict';
import * as path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FrameLocator, Locator, Page } from 'playwright-core';

import { writeFiles } from '../files';

const EDITOR = '.editor-instance .monaco-editor';

/** A VS Code window, used through keyboard and mouse as a person would. */
export class Window {
  private projects = 0;

  constructor(
    readonly page: Page,
    readonly folder: string,
    readonly close: () => Promise<void>,
  ) {}

  /** Writes files into a new folder of the workspace, opens the first, and gives that folder. */
  async openNew(files: Record<string, string>): Promise<string> {
    const name = `project${++this.projects}`;
    writeFiles(path.join(this.folder, name), files);
    await this.open(path.join(name, Object.keys(files)[0]!));
    return path.join(this.folder, name);
  }

  async open(file: string): Promise<void> {
    await this.pick(path.join(this.folder, file), path.basename(file));
    await this.page.locator(`${EDITOR}.focused[data-uri$="/${file}"]`).waitFor();
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.statusItem(`Ln ${line}, Col ${column}`).waitFor();
    await this.editorHasFocus();
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  async typeInEditor(text: string): Promise<void> {
    await this.editorHasFocus();
    await this.type(text);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Shows the hover at a place and waits until it matches. */
  async hover(line: number, column: number, expected: RegExp): Promise<void> {
    await this.goTo(line, column);
    await eventually(async () => {
      await this.press('Escape', 'Control+K', 'Control+I');
      await this.hoverShows(expected);
    });
  }

  /** Points the mouse at the topmost red underline, and waits until its hover matches. */
  async pointAtError(expected: RegExp): Promise<void> {
    await eventually(async () => {
      const boxes = await Promise.all(
        (await this.inEditor('.squiggly-error').all()).map((one) => one.boundingBox()),
      );
      const [box] = boxes.filter((one) => one !== null).sort((a, b) => a.y - b.y);
      assert.ok(box);
      await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 3 });
      await this.hoverShows(expected);
    });
  }

  /** Waits until the editor's text, inlay hints included, matches. */
  async shows(expected: RegExp): Promise<void> {
    await eventually(async () => assert.match(await textOf(this.inEditor('.view-lines').first()), expected));
  }

  async errors(count: number): Promise<void> {
    await eventually(async () => assert.equal(await this.inEditor('.squiggly-error').count(), count));
  }

  /** A computed CSS property of the first token with this text. */
  async styleOf(token: string, property: string): Promise<string> {
    const span = this.inEditor('.view-line span span').filter({ hasText: new RegExp(`^\\s*${token}\\s*$`) });
    return span
      .first()
      .evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property);
  }

  inEditor(selector: string): Locator {
    return this.page.locator(`${EDITOR} ${selector}`);
  }

  /** Waits until the debugger shows a variable, opening the scopes that are closed. */
  async showsVariable(expected: RegExp): Promise<void> {
    await eventually(async () => {
      const closed = this.page.locator('.debug-variables [aria-level="1"][aria-expanded="false"]');
      if (await closed.count()) await closed.first().click({ timeout: 1000 });
      assert.match(await textOf(this.page.locator('.debug-variables')), expected);
    });
  }

  /** VS Code can fail to draw its note in an editor that the stop itself opens, so this reads the call stack. */
  async pausedOn(reason: string): Promise<void> {
    await this.inEditor('.debug-top-stack-frame-line').first().waitFor();
    await this.command('Focus on Call Stack View');
    await this.page.locator('.part.sidebar', { hasText: new RegExp(`Paused on ${reason}`, 'i') }).waitFor();
  }

  async stopDebugging(): Promise<void> {
    await this.press('Shift+F5');
    await this.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  }

  webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  /** Waits until some webview has an element that matches. Frames come and go, so each try lists them once. */
  async rendered(selector: string, hasText?: string | RegExp): Promise<Locator> {
    let found: Locator | undefined;
    await eventually(async () => {
      const all = this.page.frames().map((frame) => frame.locator(selector, { hasText }));
      found = all[(await Promise.all(all.map((one) => one.count()))).findIndex(Boolean)];
      assert.ok(found, `No page has ${selector} ${hasText}`);
    });
    return found ?? assert.fail();
  }

  suggestion(text: string): Locator {
    return this.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first();
  }

  /** Waits until the list of suggestions has caught up with a word that was typed in full, or has closed. */
  async suggestionsFollow(word: string): Promise<void> {
    const focused = this.page.locator('.suggest-widget.visible .monaco-list-row.focused');
    await eventually(async () => {
      const matched = (await focused.locator('.highlight').allTextContents()).join('');
      assert.ok(matched === word || !(await focused.count()), `The list still follows "${matched}"`);
    });
  }

  statusItem(text: string): Locator {
    return this.page.locator('.statusbar-item:visible', { hasText: text });
  }

  notification(text: string): Locator {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  async pickRow(text: string): Promise<void> {
    await this.page
      .locator('.quick-input-list .monaco-list-row.focused:visible', { hasText: text })
      .waitFor({ timeout: 5000 });
    await this.press('Enter');
  }

  /** The focus can reach the editor later than the cursor does. */
  private async editorHasFocus(): Promise<void> {
    await this.page.locator(`${EDITOR}.focused`).waitFor();
  }

  private async hoverShows(expected: RegExp): Promise<void> {
    const hover = this.inEditor('.monaco-hover:visible').filter({ hasText: /\w/ }).first();
    assert.match(await textOf(hover), expected);
  }

  private async pick(input: string, row: string): Promise<void> {
    await eventually(async () => {
      await this.press('F1');
      await this.page.locator('.quick-input-box input').fill(input, { timeout: 5000 });
      await this.pickRow(row).catch(async (error) => {
        // A palette that opened before the extensions were read lacks their commands until it is closed.
        await this.press('Escape');
        throw error;
      });
    });
  }
}

/** Repeats a check until it passes; after a minute, its failure stands. */
export async function eventually(check: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 60_000; ; await sleep(200)) {
    try {
      return void (await check());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** It gives up soon, so that `eventually` can bring back an element that has gone. */
async function textOf(locator: Locator): Promise<string> {
  return (await locator.innerText({ timeout: 3000 })).replace(/\s+/g, ' ');
}
