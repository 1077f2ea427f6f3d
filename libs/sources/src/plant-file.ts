import { parsePlantWith, type LoadedPlant, type LoadOptions } from '@torquetwin/plant/load.js';
import { readFileText } from '@torquetwin/plant/reading/file-text.js';
import { PROTOCOLS } from './registry.js';

export { PlantError, type PlantProblem } from '@torquetwin/plant/problems.js';
export type { LoadedPlant, LoadOptions };

/** Reads a plant file with every registered protocol. Throws a `PlantError` with every error of the file. */
export function loadPlant(file: string, options?: LoadOptions): LoadedPlant {
  return parsePlant(readFileText(file), file, options);
}

export function parsePlant(text: string, file: string, options?: LoadOptions): LoadedPlant {
  return parsePlantWith(PROTOCOLS, text, file, options);
}
