import { STARTER_PLANT } from '@torquetwin/plant/starter-plant.js';
import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { plantSchemaText } from './plant-schema.js';

it('is what config/plant.schema.json holds; refresh that with `npx vitest run plant-schema -u`', async () => {
  await expect(plantSchemaText()).toMatchFileSnapshot('../../../../config/plant.schema.json');
});

it('takes the starter plant, and finds a misspelt key in it', () => {
  const schema = z.fromJSONSchema(JSON.parse(plantSchemaText()));
  expect(schema.safeParse(parse(STARTER_PLANT)).error).toBeUndefined();
  expect(schema.safeParse(parse(STARTER_PLANT.replace('pollEvery', 'pollEvry'))).success).toBe(false);
});

it('has a starter plant with no warning, also with its commented settings switched on', () => {
  const switchedOn = STARTER_PLANT.replace(/^( +)# (\w+: )/gm, '$1$2');
  for (const text of [STARTER_PLANT, switchedOn])
    expect(parsePlant(text, 'plant.yaml', { env: {} }).warnings).toEqual([]);
  expect(parse(switchedOn).drives[0].signals).toHaveProperty('product');
});
