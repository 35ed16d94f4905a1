/** The ids of the languages that package.json contributes and the server understands. */
export const LANGUAGES = ['fickle', 'statej', 'mcl', 'sharing'];

export const SOURCE_DOCUMENTS = LANGUAGES.flatMap((language) => [
  { language, scheme: 'file' },
  { language, scheme: 'untitled' },
]);

export const MANIFESTS = { scheme: 'file', pattern: '**/fickle.toml' };
