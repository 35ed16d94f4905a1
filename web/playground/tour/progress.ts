/** What the browser remembers of a student's way through the tours. Their edits are kept as any project's are. */
import { recall, remember } from '../saved';
import type { Lesson, Tour } from './lesson';

type Standing = 'seen' | 'solved';

const PREFIX = 'fickle-playground/progress/';
/** This holds the progress for as long as the page is open, in a browser that keeps nothing. */
const unkept = new Map<string, string>();

const read = (key: string) => unkept.get(key) ?? recall(PREFIX + key);

function write(key: string, value: string): void {
  remember(PREFIX + key, value);
  if (recall(PREFIX + key) === value) unkept.delete(key);
  else unkept.set(key, value);
}

export const standingOf = ({ address }: Lesson) => read(address) as Standing | undefined;
/** The address of the lesson at which a tour was left. */
export const placeIn = ({ address }: Tour) => read(address);
/** The address of the lesson that was open last, unless the student has turned to work of their own since. */
export const lastLesson = () => read('last') || undefined;

export function recordVisit(lesson: Lesson): void {
  if (!standingOf(lesson)) write(lesson.address, 'seen');
  write(lesson.tour.address, lesson.address);
  write('last', lesson.address);
}

export const recordSolved = ({ address }: Lesson) => write(address, 'solved');
export const recordOwnWork = () => lastLesson() && write('last', '');
