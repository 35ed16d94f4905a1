/** The dialog that lists a tour's lessons, with what the student has done of each. */
import { count, html } from '../../views/dom';
import { button, note } from '../dom';
import { isExercise, type Lesson } from './lesson';
import { standingOf } from './progress';

export function standingLabel(lesson: Lesson): HTMLElement {
  const standing = standingOf(lesson);
  if (standing === 'solved') return html('small', { class: 'met' }, '✓ solved');
  return html('small', {}, isExercise(lesson) ? 'exercise' : standing ? '✓ seen' : '');
}

export function showContents(present: Lesson, go: (lesson: Lesson) => void): void {
  const { title, lessons } = present.tour;
  const exercises = lessons.filter(isExercise);
  const solved = exercises.filter((lesson) => standingOf(lesson) === 'solved');
  const close = button('Close', () => dialog.close());
  const dialog = html(
    'dialog',
    { class: 'contents', 'aria-label': 'Contents' },
    close,
    html('h2', {}, title),
  );
  if (exercises.length)
    dialog.append(note(`You have solved ${solved.length} of ${count(exercises.length, 'exercise')}.`));
  for (const [index, lesson] of lessons.entries()) {
    if (lesson.part !== lessons[index - 1]?.part) {
      if (lesson.part) dialog.append(html('h3', {}, lesson.part));
      dialog.append(html('ol', { start: index + 1 }));
    }
    const link = html('a', { href: `#${lesson.address}` }, lesson.title);
    if (lesson === present) Object.assign(link, { ariaCurrent: 'page', autofocus: true });
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      dialog.close();
      go(lesson);
    };
    dialog.lastElementChild?.append(html('li', {}, link, ' ', standingLabel(lesson)));
  }
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}
