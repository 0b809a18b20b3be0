export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

/** Strings become text nodes, so nothing given here is ever read as markup. */
export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function options(
  select: HTMLSelectElement,
  items: readonly (readonly [value: string, label: string])[],
  chosen?: string,
): HTMLSelectElement {
  select.replaceChildren(
    ...items.map(([value, label]) => make("option", { value, selected: value === chosen }, label)),
  );
  return select;
}
