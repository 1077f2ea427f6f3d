import { plantSchemaWith } from '@torquetwin/plant/parts/root.js';
import { PROTOCOLS } from '@torquetwin/sources/registry.js';
import { z } from 'zod';

/** The text of the plant file's JSON Schema, in draft 7, which the YAML plug-ins of editors read best. */
export function plantSchemaText(): string {
  const schema = z.toJSONSchema(plantSchemaWith(PROTOCOLS), { io: 'input', target: 'draft-7', reused: 'ref' });
  const description = 'Checks the keys of a plant file. `torquetwin check` also checks its values and units.';
  return `${JSON.stringify({ title: 'torquetwin plant file', description, ...schema }, null, 2)}\n`;
}
