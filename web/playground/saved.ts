/** The user's work in the browser's storage. Each project has a key of its own, so none replaces another. */
import { asProject, type Project } from './project';

const PREFIX = 'fickle-playground/v1/';
const THIS_TAB = 'fickle-playground/tab';

export interface Saved extends Project {
  key: string;
  title: string;
  time: number;
  /** The embed or address that opens this project in place of its original. */
  origin?: string;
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

/** The title, with a number after it if a saved project already has it. */
export function unusedTitle(title: string): string {
  const taken = new Set(savedProjects().map((saved) => saved.title));
  let candidate = title;
  for (let number = 2; taken.has(candidate); number++) candidate = `${title} ${number}`;
  return candidate;
}

/** These keep a preference. Where the browser keeps nothing, they do nothing. */
export const recall = (key: string) => attempt(() => localStorage.getItem(key)) ?? undefined;
export const remember = (key: string, value: string) => attempt(() => localStorage.setItem(key, value));

/** Where the project on the page is kept. It has no key until the first save. */
export class Slot {
  private seen?: string | null;

  constructor(
    public title: string,
    public key?: string,
    readonly origin?: string,
  ) {
    if (!key) return;
    this.seen = localStorage.getItem(key);
    attempt(() => sessionStorage.setItem(THIS_TAB, key));
  }

  /** Throws if the storage is full or forbidden. */
  save(project: Project): void {
    const fresh = PREFIX + crypto.getRandomValues(new Uint32Array(2)).join('-');
    const key = !this.key || this.isTakenOver(this.key) ? fresh : this.key;
    const text = JSON.stringify({ ...project, title: this.title, origin: this.origin, time: Date.now() });
    localStorage.setItem(key, text);
    [this.key, this.seen] = [key, text];
    attempt(() => sessionStorage.setItem(THIS_TAB, key));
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
  return { ...asProject(data), key, title: String(data.title), time: Number(data.time), origin: data.origin };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
