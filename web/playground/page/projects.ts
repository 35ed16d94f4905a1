/**
 * Which project is on the page: a link's, one that the site holds, or the user's own. The first edit makes it their own.
 *
 * Each entry of the browser's history names its project, by its fragment or else by its state. So Back, Forward,
 * a reload and the menu all open a project in the same way, in `route`.
 */
import { decodeAddress, type Entry } from '../address';
import { byId, tell } from '../dom';
import { type Files, Memory } from '../editor/workspace';
import { decodeLink } from '../link';
import type { ProjectOptions } from '../options';
import { asProject, type Project, titleOf, type View } from '../project';
import { lastProject, type Saved, Slot, savedProjects, unusedTitle } from '../saved';
import type { Lesson } from '../tour/lesson';
import { lastLesson } from '../tour/progress';
import type { Tours } from '../tour/tours';

/** The state of a history entry that has no fragment: a saved project's key, or the fragment that it stands for. */
type Visit = { key?: string; fragment?: string } | null;

/** What a fragment names. With an `origin`, the user's version is saved under that and opens in its place. */
interface Original {
  project: Project & View;
  entry?: Entry;
  origin?: string;
}

const UNSAVED = 'This browser could not keep your changes, so they will be lost. Leave them?';

export class Projects {
  slot = new Slot('');
  /** What the project on the page was opened from. Work that was opened by its key has none, unless it is a lesson's. */
  original?: Original;
  private isUnsaved = false;
  /** This counts the calls of `route`, so that one which has waited for a tour can tell that it is out of date. */
  private routes = 0;
  private here: { visit: Visit; url: string } = { visit: null, url: '' };
  /** The undo histories and deleted files of the user's projects, by key. */
  private readonly memories = new Map<string, Memory>();

  constructor(
    private readonly files: Files,
    private readonly options: ProjectOptions,
    private readonly examples: Entry[],
    private readonly tours: Tours,
    private readonly page: { welcome: string; isEmbedded: boolean; show(view: View): void },
  ) {}

  /** Opens the first project, and from then on saves every edit. */
  async start(): Promise<void> {
    await this.route();
    this.files.on(['text', 'renewed'], () => this.save());
    // Trying an option does not make an example the user's own.
    this.files.on(['options'], () => this.slot.key && this.save());
    addEventListener('popstate', () => {
      if (this.mayLeave()) this.route();
      else history.pushState(this.here.visit, '', this.here.url);
    });
    addEventListener('beforeunload', (event) => this.isUnsaved && event.preventDefault());
  }

  get catalogue(): Entry[] {
    return [...this.examples, ...this.tours.lessons];
  }

  /** The lesson that the project on the page belongs to. */
  get lesson(): Lesson | undefined {
    return this.tours.lessonAt(this.original?.entry?.address);
  }

  get project(): Project {
    return asProject({ ...this.files.project, title: this.slot.title, options: this.options.changed });
  }

  /** Opens what a fragment such as `#example/game` names, as a new entry of the history. */
  go(fragment: string): void {
    this.push(null, fragment);
  }

  goToSaved(key: string): void {
    this.push({ key });
  }

  /** Opens a project from outside as the user's own. */
  adopt(project: Project): void {
    if (!this.mayLeave()) return;
    history.pushState(null, '', bareUrl());
    this.open(project);
    this.save();
  }

  rename(title: string): void {
    this.slot.title = title;
    this.save();
  }

  /** Deletes the user's version. Its original takes its place if it resumes, and else the last other project. */
  discard(): void {
    this.slot.forget();
    this.memories.delete(this.slot.key ?? '');
    this.slot = new Slot('');
    if (this.original?.origin) {
      if (history.state?.key) history.replaceState(null, '', `${bareUrl()}#${this.original.origin}`);
      this.open(this.original.project, this.original);
    } else {
      history.replaceState(null, '', bareUrl());
      this.route();
    }
  }

  private mayLeave(): boolean {
    return !this.isUnsaved || confirm(UNSAVED);
  }

  private push(visit: Visit, fragment = ''): void {
    if (!this.mayLeave()) return;
    history.pushState(visit, '', bareUrl() + fragment);
    this.route();
  }

  /** It has opened the project when it returns, unless a teacher's tour must be fetched first. */
  private async route(): Promise<void> {
    const route = ++this.routes;
    const visit: Visit = history.state;
    const fragment = location.hash || visit?.fragment;
    const visited = () => savedProjects().find(({ key }) => key === visit?.key);
    const originOfWork = () => (visit?.key ? visited()?.origin : (lastLesson() ?? lastProject()?.origin));
    const address = fragment ? decodeAddress(fragment)?.address : originOfWork();
    const fetching = this.tours.fetch(address);
    if (fetching) await fetching;
    if (route !== this.routes) return;
    try {
      const original = fragment ? this.resolve(fragment) : undefined;
      const saved = visited();
      // A tour's address moves on with the student, so the history gets the lesson's.
      if (original?.entry && original.entry.address !== address)
        history.replaceState(null, '', `${bareUrl()}#${original.entry.address}`);
      if (original) this.openOriginal(original);
      else if (saved) this.openSaved(saved);
      else this.openLast();
      if (visit?.key && !saved) tell('That project has been discarded.');
    } catch (error) {
      if (!this.files.views.size) this.openLast();
      tell(`This link was not opened. ${(error as Error).message}`);
    }
  }

  /** Throws a reason if the fragment is a link or an address, but cannot be opened. */
  private resolve(fragment: string): Original | undefined {
    // A frame's name tells apart two embeds of the same link.
    const embed = this.page.isEmbedded ? `embed ${window.name} ${fragment}` : undefined;
    const linked = decodeLink(fragment);
    if (linked) return { project: linked, origin: embed };
    const named = decodeAddress(fragment);
    if (!named) return undefined;
    const entry =
      this.examples.find(({ address }) => address === named.address) ?? this.tours.lessonAt(named.address);
    if (!entry)
      throw this.tours.faultAt(named.address) ?? new Error(`This site has nothing at ${named.address}.`);
    const options = { ...entry.options, ...named.options };
    const project = { ...named, ...asProject({ ...entry, open: named.open ?? entry.open, options }) };
    return { project, entry, origin: embed ?? (entry.resumes ? entry.address : undefined) };
  }

  private openLast(): void {
    const { isEmbedded, welcome } = this.page;
    const lesson = isEmbedded ? undefined : this.tours.lessonAt(lastLesson());
    const saved = isEmbedded || lesson ? undefined : lastProject();
    const original = this.resolve(lesson ? `#${lesson.address}` : welcome) as Original;
    history.replaceState(
      saved ? { key: saved.key } : { fragment: `#${original.entry?.address}` },
      '',
      bareUrl(),
    );
    if (saved) this.openSaved(saved);
    else this.openOriginal(original);
  }

  private openSaved(saved: Saved): void {
    const lesson = this.tours.lessonAt(saved.origin);
    this.open(saved, lesson && this.resolve(`#${lesson.address}`));
  }

  private openOriginal(original: Original): void {
    const edited = savedProjects().find(({ origin }) => origin && origin === original.origin);
    this.open(edited ?? original.project, original);
  }

  private open(project: Project & Partial<Saved>, original?: Original): void {
    if (this.slot.key) this.memories.set(this.slot.key, this.files.memory);
    this.slot = new Slot(titleOf(project), project.key, original?.origin ?? project.origin);
    this.original = original;
    this.options.changed = project.options ?? {};
    this.files.load(project, this.memories.get(project.key ?? '') ?? new Memory());
    this.page.show(original?.project ?? {});
    this.settle(false);
  }

  private save(): void {
    const { slot } = this;
    if (!slot.key && !slot.origin) slot.title = unusedTitle(slot.title);
    try {
      slot.save(this.project);
    } catch {
      this.settle(true);
      return;
    }
    // The fragment no longer names this text, unless it is one that resumes.
    if (!this.original?.origin && history.state?.key !== slot.key)
      history.replaceState({ key: slot.key }, '', bareUrl());
    this.settle(false);
  }

  /** Records where the page is, and shows whether its text is kept. */
  private settle(isUnsaved: boolean): void {
    this.isUnsaved = isUnsaved;
    this.here = { visit: history.state, url: location.href };
    byId('unsaved').hidden = !isUnsaved;
    this.files.announce('kept');
  }
}

const bareUrl = () => location.pathname + location.search;
