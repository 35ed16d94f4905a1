/** Gives each block of code a button that copies it, and mends what a keyboard or a screen reader misses in the theme. */

function addCopyButton(code) {
  const button = Object.assign(document.createElement('button'), {
    type: 'button',
    className: 'copy',
    textContent: 'Copy',
  });
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = 'Copied';
    } catch {
      // Only a secure page may use the clipboard, so the reader is left to press the keys.
      getSelection().selectAllChildren(code);
      button.textContent = 'Selected';
    }
    setTimeout(() => button.replaceChildren('Copy'), 2000);
  };
  code.before(button);
}

const LANDMARKS = [
  ['.sidebar-drawer', 'complementary', 'Contents of the manual'],
  ['.toc-drawer', 'complementary', 'On this page'],
  ['.content-icon-container', 'region', 'Display'],
];

addEventListener('DOMContentLoaded', () => {
  for (const code of document.querySelectorAll('.highlight > pre')) addCopyButton(code);
  // These scroll sideways when they are too wide, which the keys can do only if they take the focus.
  for (const block of document.querySelectorAll('.highlight > pre, .table-wrapper')) block.tabIndex = 0;
  for (const [selector, role, ariaLabel] of LANDMARKS)
    Object.assign(document.querySelector(selector), { role, ariaLabel });
});
