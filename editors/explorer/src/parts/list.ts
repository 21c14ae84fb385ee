import { clamp, type Child, html, onKeys } from "../dom";

/** A list to choose one entry from, with the mouse or the arrow keys. */
export class List {
  readonly element = html("div", { class: "list", role: "listbox", tabindex: 0 });
  private selected = -1;

  constructor(
    label: string,
    private readonly choose: (index: number) => void,
  ) {
    this.element.ariaLabel = label;
    const move = (by: number) => () => {
      if (this.element.children.length === 0) return;
      this.select(clamp(this.selected + by, 0, this.element.children.length - 1));
      choose(this.selected);
    };
    onKeys(this.element, { ArrowUp: move(-1), ArrowDown: move(1), Home: move(-Infinity), End: move(Infinity) });
  }

  fill(entries: Child[][]): void {
    const options = entries.map((children, index) => {
      const option = html("div", { role: "option", id: `${this.element.ariaLabel}-${index}`, "aria-selected": false }, ...children);
      option.addEventListener("click", () => this.choose(index));
      return option;
    });
    this.element.replaceChildren(...options);
  }

  select(index: number): void {
    const option = this.element.children[index];
    this.element.children[this.selected]?.setAttribute("aria-selected", "false");
    option?.setAttribute("aria-selected", "true");
    this.element.setAttribute("aria-activedescendant", option?.id ?? "");
    if (index !== this.selected) option?.scrollIntoView({ block: "nearest" });
    this.selected = index;
  }
}
