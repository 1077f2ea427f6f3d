import { en } from '@torquetwin/messages/en/index.js';
import type { Catalogue } from '@torquetwin/messages/renderer.js';
import { digitsOf } from './quantity.js';

/** A row of the history names its alarm already. */
const texts = Object.entries<string>(en.texts).map(
  ([code, text]) => [code, text.replace(/^The \{kind\} alarm /, 'It ')] as const,
);

/** The English catalogue as the page words it. */
export const catalogue: Catalogue = {
  ...en,
  texts: Object.fromEntries(texts),
  styles: {
    ...en.styles,
    plain: (value) => (Number.isInteger(value) && value >= 10_000 ? digitsOf(value) : String(value)),
  },
};
