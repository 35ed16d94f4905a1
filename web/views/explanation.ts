/** In a code's page a fence may name its file, which Markdown would not show. */
export const withFileNames = (page: string) => page.replace(/^(```\w+) .*?title="(.*?)".*$/gm, '`$2`:\n\n$1');
