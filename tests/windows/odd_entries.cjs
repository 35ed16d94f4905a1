// Makes a file called `junction` look like a link to the path that it holds, and one called `locked` unreadable.
const fs = require('node:fs');
const { basename } = require('node:path');

const { lstatSync, readlinkSync } = fs;

fs.lstatSync = (path, ...rest) => {
  if (basename(path) === 'locked') throw Object.assign(new Error('not permitted'), { code: 'EPERM' });
  const status = lstatSync(path, ...rest);
  if (basename(path) === 'junction') status.mode = fs.constants.S_IFLNK | 0o666;
  return status;
};
fs.readlinkSync = (path, ...rest) =>
  basename(path) === 'junction' ? fs.readFileSync(path, 'utf8') : readlinkSync(path, ...rest);
