/** The arrow keys move along a row of tabs. */
export function arrowKeys(list: HTMLElement): void {
  list.addEventListener('keydown', ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const tabs = () => [...list.querySelectorAll<HTMLElement>('[role=tab]')];
    const next = (tabs().findIndex((tab) => tab.ariaSelected === 'true') + step) % tabs().length;
    tabs().at(next)?.click();
    tabs().at(next)?.focus();
  });
}

export const tabState = (isSelected: boolean) => ({
  role: 'tab',
  ariaSelected: String(isSelected),
  tabIndex: isSelected ? 0 : -1,
});
