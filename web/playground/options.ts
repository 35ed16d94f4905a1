/** A project's one set of options: what the marks of its program give, with what the user has changed on top. */
import { appliesTo, type Command, faultOfValue, OPTIONS, optionsOf, type Settings } from '../views/options';
import { startingSettings, type Trial, trialsIn } from '../views/trials';
import type { Files } from './editor/workspace';
import { entryOf } from './project';

export class ProjectOptions {
  /** Only what differs from the marks, so that the rest follows an edit of them. A link holds this. */
  changed: Settings = {};
  private program = '';

  constructor(private readonly files: Files) {
    files.on(['front'], () => this.follow(entryOf(files.project)));
  }

  /** Makes this the file whose marks and dialect count. */
  follow(program: string): void {
    this.program = program;
    this.files.announce('program');
  }

  /** The files that can be part of a program. Only a manifest lets it mix dialects. */
  pathsOf(program = this.program): string[] {
    const paths = [...this.files.views.keys()];
    return paths.some((path) => path.endsWith('fickle.toml')) ? paths : [program];
  }

  trialsOf(program = this.program): Trial[] {
    return trialsIn(this.files.views.get(program)?.state.doc.toString() ?? '');
  }

  /** The settings in force, without those that the program's dialect does not have. */
  settingsOf(program = this.program): Settings {
    const all = { ...startingSettings(this.trialsOf(program)), ...this.changed };
    const applicable = OPTIONS.filter(
      (option) => all[option.flag] && appliesTo(option, this.pathsOf(program)),
    );
    return Object.fromEntries(applicable.map(({ flag }) => [flag, all[flag] ?? '']));
  }

  /** Why the command cannot start with the settings in force, if it cannot. */
  faultFor(command: Command): string | undefined {
    const settings = this.settingsOf();
    return optionsOf(command).flatMap((option) => faultOfValue(option, settings[option.flag]) ?? [])[0];
  }

  change(settings: Settings): void {
    const marked = startingSettings(this.trialsOf());
    const all = Object.entries({ ...this.changed, ...settings });
    this.changed = Object.fromEntries(all.filter(([flag, given]) => (given || '') !== (marked[flag] || '')));
    this.files.announce('options');
  }
}
