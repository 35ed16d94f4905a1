/** The tours that the page knows: its own at `tour`, and each that a teacher has put in the site's folder `tours`. */
import type { Project } from '../project';
import { INDEX, type Lesson, lessonsListed, readTour, type Tour } from './lesson';
import { placeIn } from './progress';

const PATIENCE_MS = 20_000;

/** The address of the teacher's tour that an address is in. It is also that tour's folder. */
const hostedTourOf = (address: string) => /^tours\/[\w-]+/.exec(address)?.[0];

export class Tours {
  private readonly tours = new Map<string, Tour>();
  /** Why each tour that could not be fetched was not. */
  private readonly faults = new Map<string, Error>();

  constructor(ownTexts: Project['files']) {
    this.tours.set('tour', readTour('tour', 'tours/fickle/', ownTexts));
  }

  get lessons(): Lesson[] {
    return [...this.tours.values()].flatMap(({ lessons }) => lessons);
  }

  /** The lesson at an address. A tour's own address stands for the lesson at which it was left. */
  lessonAt(address = ''): Lesson | undefined {
    const tour = this.tours.get(address);
    if (tour) return tour.lessons.find((lesson) => lesson.address === placeIn(tour)) ?? tour.lessons[0];
    return this.lessons.find((lesson) => lesson.address === address);
  }

  faultAt(address: string): Error | undefined {
    return this.faults.get(hostedTourOf(address) ?? '');
  }

  /** Fetches the teacher's tour that an address is in. If there is none to fetch, there is nothing to wait for. */
  fetch(address = ''): Promise<unknown> | undefined {
    const name = hostedTourOf(address);
    if (!name || this.tours.has(name)) return undefined;
    this.faults.delete(name);
    return fetchTour(name).then(
      (tour) => this.tours.set(name, tour),
      (fault) => this.faults.set(name, fault),
    );
  }
}

async function fetchTour(address: string): Promise<Tour> {
  const folder = `${address}/`;
  const index = await fetchText(folder + INDEX);
  const names = lessonsListed(index).map(({ name }) => `${name}.md`);
  const lessons = await Promise.all(names.map(async (name) => [name, await fetchText(folder + name)]));
  return readTour(address, folder, { ...Object.fromEntries(lessons), [INDEX]: index });
}

async function fetchText(path: string): Promise<string> {
  // The host is asked each time, so that a teacher sees an edit after a reload.
  const request = { cache: 'no-cache', signal: AbortSignal.timeout(PATIENCE_MS) } as const;
  const response = await fetch(path, request).catch(() => {
    throw new Error(`${path} could not be fetched. This tour needs the network.`);
  });
  if (!response.ok) throw new Error(`This site has no ${path} (status ${response.status}).`);
  return response.text();
}
