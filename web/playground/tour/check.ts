/** Checks an exercise as a teacher marks a submission: the goal's files replace the student's, whose marks are ignored. */
import { html, prose } from '../../views/dom';
import { note } from '../dom';
import type { Context } from '../panels/panel';
import { resultArea, working } from '../panels/result';
import type { Project } from '../project';
import type { Lesson } from './lesson';

/** One case in the JSON of `fickle test`. */
interface Case {
  case: string;
  passed: boolean;
  message: string;
  diagnostics?: { path: string; line: number; message: string }[];
  schedule?: unknown;
}

const within = (folder: string, files: Project['files']) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

const verdict = (kind: string, word: string, text: string) =>
  html('p', { class: kind }, html('strong', {}, word), ' ', ...prose(text));

function whyNot({ case: mark, message, diagnostics, schedule }: Case): string {
  const [problem] = diagnostics ?? [];
  if (problem)
    return `Line ${problem.line} of \`${problem.path.replace(/^work\//, '')}\` has a problem: ${problem.message}.`;
  return `The goal \`${mark}\` fails: ${message}.${schedule ? ' Explore shows the schedule.' : ''}`;
}

export function goalChecker(context: Context) {
  const { files, runner } = context;
  const area = resultArea(context, 'Press Check when you are ready.');
  area.root.className = 'checked';
  area.root.ariaLive = 'polite';

  async function casesOf(lesson: Lesson, work: Project['files']): Promise<Case[]> {
    const text = { stdout: '', stderr: '' };
    const all = { ...within('goal', lesson.goal), ...within('work', work) };
    await runner.run(['test', '--format', 'json', '--with', 'goal', 'work'], all, (stream, part) => {
      text[stream] += part;
    });
    const cases: Case[] = text.stdout.startsWith('{') ? JSON.parse(text.stdout).tests : [];
    if (!cases.length) throw new Error(`This lesson's goal cannot be checked. ${text.stderr}`);
    return cases;
  }

  /** Shows the outcome, and gives whether the goal is met. */
  async function check(lesson: Lesson): Promise<boolean> {
    const work = files.project.files;
    const result = area.begin(working('Checking…'));
    try {
      const failed = (await casesOf(lesson, work)).find(({ passed }) => !passed);
      const edited = Object.keys(lesson.goal).filter((path) => work[path] !== lesson.goal[path]);
      result.replaceChildren(
        failed
          ? verdict('unmet', 'Not yet.', whyNot(failed))
          : verdict('met', 'Solved!', 'Your program meets the goal.'),
        ...edited.map((path) => note(`\`${path}\` is part of the goal, so your changes to it do not count.`)),
      );
      return !failed;
    } catch (error) {
      result.replaceChildren(note((error as Error).message));
      return false;
    }
  }

  return { root: area.root, check };
}
