/** The README as the extension's own page, where VS Code loads pictures only over HTTPS, and as its offline tour. */

const PICTURE = /^(!\[.*\]\()\.\.\/docs\/images(\/.*\)\n+)/gm;

/** `address` stands for docs/images. If there is none, the pictures are left out. */
export function withPicturesAt(readme: string, address: string | undefined): string {
  return readme.replace(PICTURE, (_, start, end) =>
    address ? start + address.replace(/\/$/, '') + end : '',
  );
}
