// Makes elements. A string child becomes a text node, so no name in a grammar can become markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function build<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...present(children));
  return element;
}

const present = (children: Child[]) => children.filter((child) => child !== false && child !== undefined);

export function html<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]) {
  return build(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** The names whose conditions hold, for a `class`. */
export function classes(base: string, conditions: Record<string, boolean | undefined>): string {
  return [base, ...Object.keys(conditions).filter((name) => conditions[name])].join(" ");
}

export function button(attributes: Attributes, action: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

export function checkbox(label: string, action: () => void) {
  const input = html("input", { type: "checkbox" });
  input.addEventListener("change", action);
  return { input, element: html("label", {}, input, label) };
}

/** Replaces the children. The keyboard's focus stays in the element, if it was there. */
export function fill(element: HTMLElement, ...children: Child[]): void {
  const hadFocus = document.hasFocus() && element.contains(document.activeElement);
  element.replaceChildren(...present(children));
  if (!hadFocus || element.contains(document.activeElement)) return;
  if (!element.hasAttribute("tabindex")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** Keys with a modifier are left to the browser and the editor. */
export function onKeys(element: HTMLElement | SVGElement, actions: Record<string, () => void>): void {
  (element as HTMLElement).addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const { target } = event;
    const isTyping = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type === "text");
    if (isTyping && target !== element) return;
    event.preventDefault();
    action();
  });
}

/** The first few of a long list, and a button for the rest. */
export function firstFew<Entry>(entries: Entry[], most: number, draw: (entry: Entry) => Node | string): Child[] {
  if (entries.length <= most + 2) return entries.map(draw);
  const showRest = () => {
    const rest = entries.slice(most).map(draw);
    more.replaceWith(...rest);
    if (rest[0] instanceof HTMLElement) rest[0].focus({ preventScroll: true });
  };
  const more = button({ class: "link more" }, showRest, `${entries.length - most} more`);
  return [...entries.slice(0, most).map(draw), more];
}

export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));
