/** The user's work in the browser's storage. Each project has a key of its own, so none replaces another. */
import { asProject, type Project } from './project';

const PREFIX = 'fickle-playground/v1/';
const THIS_TAB = 'fickle-playground/tab';

export interface Saved extends Project {
  key: string;
  title: string;
  time: number;
}

/** Newest first. */
export function savedProjects(): Saved[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => attempt(() => read(key)) ?? [])
    .sort((a, b) => b.time - a.time);
}

export function lastProject(): Saved | undefined {
  const all = savedProjects();
  return all.find(({ key }) => key === attempt(() => sessionStorage.getItem(THIS_TAB))) ?? all[0];
}

/** Where the project on the page is kept. It has no key until the first save. */
export class Slot {
  private seen?: string | null;

  constructor(
    readonly title: string,
    public key?: string,
  ) {
    if (!key) return;
    this.seen = localStorage.getItem(key);
    attempt(() => sessionStorage.setItem(THIS_TAB, key));
  }

  /** Throws if the storage is full or forbidden. */
  save(project: Project): void {
    if (!this.key || this.isTakenOver(this.key))
      this.key = PREFIX + crypto.getRandomValues(new Uint32Array(2)).join('-');
    const text = JSON.stringify({ ...project, title: this.title, time: Date.now() });
    localStorage.setItem(this.key, text);
    this.seen = text;
    sessionStorage.setItem(THIS_TAB, this.key);
  }

  forget(): void {
    if (this.key && !this.isTakenOver(this.key)) localStorage.removeItem(this.key);
  }

  /** What another tab has written here since is neither replaced nor discarded. */
  private isTakenOver(key: string): boolean {
    return localStorage.getItem(key) !== this.seen;
  }
}

function read(key: string): Saved {
  const data = JSON.parse(localStorage.getItem(key) ?? '');
  return { ...asProject(data), key, title: String(data.title), time: Number(data.time) };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
