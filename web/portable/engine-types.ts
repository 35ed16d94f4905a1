/** The toolchain as WebAssembly, as its hosts see it: the `fickle` command under Node, and the playground. */

export interface Streams {
  stdout(text: string): void;
  stderr(text: string): void;
}

/** One protocol session. Messages are JSON texts without headers. */
export interface Session {
  receive(message: string): void;
  /** The client has gone. What it has sent is still answered, and then the session exits. */
  end?(): void;
}

export interface Engine {
  /** Makes a folder of the engine's own file system hold exactly these files, named by relative paths. */
  writeProject(folder: string, files: Record<string, string>): void;
  /** The text files under a folder, by relative path. */
  readProject(folder: string): Record<string, string>;
  /** Runs `fickle ARGS` in a folder, and gives its exit status. It blocks, so a page runs it in a worker. */
  command(args: string[], folder: string, streams: Streams): number;
  /**
   * Forgets all that earlier commands left in the toolchain's modules, and imports those again for the next. It is
   * not for an engine that has a session.
   */
  renew(): void;
  languageServer(send: (message: string) => void, onExit: (status: number) => void): Session;
  debugAdapter(send: (message: string) => void, onExit: (status: number) => void): Session;
}

export interface EngineOptions {
  /** The URL or path of the folder that `make portable` built, ending in a separator. */
  home: string;
  /** Told how much of the engine has loaded, from 0 to 1. */
  onProgress?(fraction: number): void;
  /** The interpreter has ended for good, as after an overflow of its stack. A host starts a new engine. */
  onCrash?(reason: string): void;
}
