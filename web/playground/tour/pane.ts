/** The pane beside the editor that shows the open project's lesson, if it has one. */
import { html } from '../../views/dom';
import { button, byId } from '../dom';
import type { Files } from '../editor/workspace';
import type { Panels } from '../page/panels';
import type { Projects } from '../page/projects';
import { setUpSplitter } from '../page/splitter';
import type { Context } from '../panels/panel';
import { goalChecker } from './check';
import { showContents, standingLabel } from './contents';
import { isExercise, isFolded, isSolution, type Lesson, type Section } from './lesson';
import { recordOwnWork, recordSolved, recordVisit, standingOf } from './progress';
import { drawProse } from './prose';

const REPLACE = 'Put this in place of your own changes? Undo in the editor brings them back.';

export function setUpLessonPane(context: Context, projects: Projects, panels: Panels): void {
  const { files } = context;
  const checker = goalChecker(context);
  const go = ({ address }: Lesson) => projects.go(`#${address}`);

  function drawSection(section: Section, lesson: Lesson): Node {
    const text = drawProse(section.tokens, lesson.tour);
    if (!section.heading) return html('div', {}, ...text);
    if (!isFolded(section)) return html('div', { class: 'task' }, html('h3', {}, section.heading), ...text);
    if (isSolution(section) && lesson.solved)
      text.push(button('Make this change', () => solve(lesson, files)));
    return html('details', {}, html('summary', {}, section.heading), ...text);
  }

  function drawStanding(lesson: Lesson): void {
    const { lessons, title } = lesson.tour;
    const index = lessons.indexOf(lesson);
    const place = `${lesson.part || title} · ${index + 1} of ${lessons.length} `;
    byId('lesson-place').replaceChildren(place, isExercise(lesson) ? standingLabel(lesson) : '');
    for (const [id, other] of Object.entries({ previous: lessons[index - 1], next: lessons[index + 1] }))
      Object.assign(byId(id), { disabled: !other, onclick: () => other && go(other) });
    const isToSolve = isExercise(lesson) && standingOf(lesson) !== 'solved';
    byId('check').hidden = !isExercise(lesson);
    byId('check').classList.toggle('primary', isToSolve);
    byId('next').classList.toggle('primary', !isToSolve);
  }

  async function check(lesson: Lesson): Promise<void> {
    const checking = checker.check(lesson);
    checker.root.scrollIntoView({ block: 'nearest' });
    if (await checking) recordSolved(lesson);
    if (projects.lesson !== lesson) return;
    drawStanding(lesson);
    checker.root.scrollIntoView({ block: 'nearest' });
  }

  function draw(): void {
    const { lesson } = projects;
    document.body.classList.toggle('touring', Boolean(lesson));
    if (!lesson) return;
    recordVisit(lesson);
    const drawn = lesson.sections.map((section) => drawSection(section, lesson));
    const firstFolded = lesson.sections.findIndex(isFolded);
    if (isExercise(lesson)) drawn.splice(firstFolded < 0 ? drawn.length : firstFolded, 0, checker.root);
    byId('lesson-title').textContent = lesson.title;
    byId('lesson-text').replaceChildren(...drawn);
    byId('contents').onclick = () => showContents(lesson, go);
    byId('check').onclick = () => check(lesson);
    drawStanding(lesson);
    // Each lesson starts alike, whatever the last one left in front.
    panels.show('problems');
    document.body.classList.remove('reading');
    byId('lesson-page').scrollTop = byId('stage').scrollTop = 0;
  }

  files.on(['project'], draw);
  files.on(['kept'], () => projects.slot.key && !projects.lesson && recordOwnWork());
  // On a phone the results are below the lesson, and out of sight.
  for (const id of ['run', 'explore']) byId(id).addEventListener('click', showCode);
  // The keyboard must be able to scroll a lesson that has nothing else to focus.
  byId('lesson-page').tabIndex = 0;
  setUpSplitter(byId('lesson-splitter'), 'lesson');
}

const showCode = () => byId('panes').scrollIntoView({ block: 'nearest' });

/** Puts the solved files in the editors, as edits that can be undone. */
function solve({ files: given, solved = given, open }: Lesson, files: Files): void {
  const present = Object.entries(files.project.files);
  const isEdited = present.some(([path, text]) => text !== given[path] && text !== solved[path]);
  if (isEdited && !confirm(REPLACE)) return;
  for (const [path, text] of present) if (!(path in solved)) files.memory.deleted.push({ path, text });
  files.load({
    files: solved,
    open: Object.keys(solved).find((path) => solved[path] !== given[path]) ?? open,
  });
  for (const [path, view] of files.views) {
    const [before, after = ''] = [view.state.doc.toString(), solved[path]];
    if (before === after) continue;
    let from = 0;
    while (before[from] === after[from]) from++;
    const changes = { from: 0, to: before.length, insert: after };
    view.dispatch({ changes, selection: { anchor: from }, scrollIntoView: true });
  }
  showCode();
}
