/** Mends the ways in which Emscripten's view of real files differs from a native program's. */

import type { PyodideAPI } from 'pyodide';
import type { Paths } from './paths';

type FileSystem = PyodideAPI['FS'];

/** Emscripten fails a whole listing for one entry that it cannot examine, so such an entry is left out. */
export function skipUnreadableEntries(FS: FileSystem): void {
  const list = FS.readdir;
  const canExamine = (path: string) => {
    try {
      FS.lookupPath(path, { follow: false });
      return true;
    } catch {
      return false;
    }
  };
  FS.readdir = (folder: string) => list(folder).filter((name: string) => canExamine(`${folder}/${name}`));
}

/** Emscripten would take the target of a link or a junction, such as `C:\work`, for a relative path. */
export function translateLinks(FS: FileSystem, paths: Paths): void {
  const operations = FS.filesystems.NODEFS.node_ops;
  const read = operations.readlink;
  operations.readlink = (link: unknown) => paths.argument(read(link));
}
