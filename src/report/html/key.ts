import { type Content, type Markup, markup } from './markup.js';

export function swatch(colour: string, label: string): Markup {
  return markup`<span class="named"><i class="swatch" style="background:${colour}"></i>${label}</span>`;
}

/** A line of named colours, with anything else that belongs beside them. */
export function key(colours: string[], labels: string[], more: Content = false): Markup {
  return markup`<div class="key">${labels.map((label, i) => swatch(colours[i], label))}${more}</div>`;
}
