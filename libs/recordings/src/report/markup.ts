/** Text that is HTML already. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** Whatever is put in stays text, unless it is markup itself. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((all, part, index) => all + render(contents[index - 1] ?? null) + part));
}

/** A heading that ends in `>` is that of a column of numbers. */
export function table(headings: string[], rows: Content[][]): Markup {
  const align = (column: number): string => (headings[column]?.endsWith('>') ? 'number' : 'words');
  const head = headings.map((heading, i) => markup`<th class="${align(i)}">${heading.replace(/>$/, '')}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, i) => markup`<td class="${align(i)}">${cell}</td>`)}</tr>`,
  );
  return markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}
