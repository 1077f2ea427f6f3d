import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '@torquetwin/contracts/input-error.js';
import { DEMO_HOST } from './demo-port.js';

const PLANT_FILE = 'demo-plant.yaml';
/** What systems leave in a folder that its user takes for empty. */
const LITTER = new Set(['.DS_Store', 'desktop.ini', 'Thumbs.db', 'lost+found']);
const FIRST_LINE = '# The plant file of `torquetwin demo`. The demo writes it anew at every start.';

export function demoPlantText(port: number, sections: string): string {
  return `${FIRST_LINE}
# For a real mill, copy it to another folder, take out \`simulated\`, and put in your own sources and drives.

# Marks every drive as simulated, in the API and on the dashboard.
simulated: true

server: { host: ${DEMO_HOST}, port: ${port} }
storage: { dataDir: . } # paths are relative to this file

${sections}`;
}

/** The folder with the demo's plant file and data. Simulated damage must never be added to a real joint's. */
export class DemoFolder {
  readonly plantFile: string;

  private constructor(
    readonly path: string,
    readonly temporary: boolean,
  ) {
    this.plantFile = join(path, PLANT_FILE);
  }

  /** Takes a folder that is new, empty or the demo's own, and refuses any other. With no path, a temporary one. */
  static claim(path: string | undefined): DemoFolder {
    if (path === undefined) return new DemoFolder(mkdtempSync(join(tmpdir(), 'torquetwin-demo-')), true);
    const folder = new DemoFolder(resolve(path), false);
    let objection: string | null;
    try {
      mkdirSync(folder.path, { recursive: true });
      objection = folder.objection();
    } catch (error) {
      throw folder.unusable(error);
    }
    if (objection === null) return folder;
    throw new InputError(
      `The folder ${folder.path} ${objection}, so it may be a real plant's. It was left untouched. ` +
        'Give --data-dir a new or empty folder, or leave the option out.',
    );
  }

  get usedBefore(): boolean {
    return existsSync(this.plantFile);
  }

  writePlantFile(text: string): void {
    try {
      writeFileSync(this.plantFile, text);
    } catch (error) {
      throw this.unusable(error);
    }
  }

  release(): void {
    if (this.temporary) rmSync(this.path, { recursive: true, force: true });
  }

  private objection(): string | null {
    const names = readdirSync(this.path).filter((name) => !LITTER.has(name));
    // Beside its own plant file lies the daemon's data, in which there is no YAML.
    const foreign = names.find((name) => !this.usedBefore || (name !== PLANT_FILE && /\.ya?ml$/i.test(name)));
    if (foreign !== undefined) return `holds ${foreign}, which the demo did not make`;
    if (!this.usedBefore) return null;
    const text = readFileSync(this.plantFile, 'utf8');
    const own = text.includes(FIRST_LINE) && /^simulated: true\s*$/m.test(text);
    return own ? null : `holds a ${PLANT_FILE} that is no longer marked as the demo's`;
  }

  private unusable(error: unknown): InputError {
    const cause = error instanceof Error ? error.message : String(error);
    return new InputError(
      `Cannot keep data in ${this.path} (${cause}). Give --data-dir a folder that you may write to.`,
    );
  }
}
