import { dirname, resolve } from 'node:path';
import { warnAcrossSections } from './drive-warnings.js';
import { readPlant, type Plant } from './parts/root.js';
import { PlantError, type PlantProblem } from './problems.js';
import type { ProtocolSchema } from './protocol-schema.js';
import { ConfigNode } from './reading/config-node.js';
import { tidyText } from './reading/file-text.js';
import { Findings } from './reading/findings.js';
import { buildTree } from './reading/tree.js';
import type { Environment } from './reading/variables.js';

export interface LoadOptions {
  /** What `${NAME}` reads. By default, the environment of the process. */
  env?: Environment;
  /** False for work on a recording: a drive needs no torque signal, and the variables of links may stay unset. */
  needsSignals?: boolean;
}

export interface LoadedPlant {
  plant: Plant;
  warnings: PlantProblem[];
}

/** Throws a `PlantError` with every error. `file` names the text in messages, and is what its paths are relative to. */
export function parsePlantWith(
  protocols: readonly ProtocolSchema[],
  text: string,
  file: string,
  options: LoadOptions = {},
): LoadedPlant {
  const { env = process.env, needsSignals = true } = options;
  const tidy = tidyText(text);
  const findings = new Findings(file, tidy);
  const tree = buildTree(tidy, findings, {
    env,
    unused: needsSignals ? [] : ['sources', 'outward', 'storage.influx', 'fleet'],
  });
  const path = resolve(file);
  const root = new ConfigNode({ findings, folder: dirname(path), needsSignals }, '', tree);
  const plant = readPlant(root, path, protocols);
  // In a file with no errors every item of the list has become a drive.
  if (findings.errors.length + findings.syntaxErrors.length === 0)
    root
      .at('drives')
      .items()
      .forEach((node, i) => warnAcrossSections(node, plant.drives[i]!));
  const { errors, warnings } = findings.report();
  if (errors.length > 0) throw new PlantError(errors, warnings);
  return { plant, warnings };
}
