import { resolve } from 'node:path';
import { z } from 'zod';
import type { Findings } from './findings.js';
import { nearestName, suggestName } from './suggest.js';
import { childPath, type TreeNode } from './tree.js';
import type { Refusal } from './values.js';

/** What every part of one file is read with. */
export interface ReadContext {
  findings: Findings;
  /** The folder of the plant file, absolute. */
  folder: string;
  needsSignals: boolean;
}

/** A key that is absent or wrong reads as its default, or else as undefined, so that checks on the others go on. */
export type Fields<Shape extends z.ZodRawShape> = {
  [Key in keyof Shape]: Shape[Key] extends z.ZodDefault | z.ZodPrefault
    ? z.output<Shape[Key]>
    : z.output<Shape[Key]> | undefined;
};

/** Gives the cause for a key that is known, but not in this section. */
export type Misplaced = (key: string) => string | undefined;

const sections = new WeakSet<z.core.$ZodType>();

/** Declares a key that holds a section or a list of sections. `ConfigNode.read` leaves it to that part's own reader. */
export function section(schema: z.ZodType, description: string): z.ZodType {
  const declared = schema.nullish().describe(description);
  sections.add(declared);
  return declared;
}

/** One key of the plant file, given or not. Parts read their values through it, and report their errors at it. */
export class ConfigNode {
  constructor(
    readonly context: ReadContext,
    readonly path: string,
    private readonly tree: TreeNode | undefined,
    /** Where to point when the key is not given: at the nearest section around it. */
    private readonly fallbackOffset = 0,
  ) {}

  /** True even when the value is wrong, so that one mistake makes one error. */
  get given(): boolean {
    return this.tree !== undefined && this.tree.kind !== 'null' && this.tree.kind !== 'blank';
  }

  get isEmptyList(): boolean {
    return this.tree?.kind === 'list' && this.tree.items.length === 0;
  }

  /** The value for a message: as the file has it, so never the content of a variable. */
  get written(): string {
    return this.tree?.kind === 'text' ? this.tree.written : '';
  }

  get line(): number {
    return this.context.findings.lineOf(this.keyOffset);
  }

  /** The keys that this section has. */
  get keys(): string[] {
    return this.tree?.kind === 'map' ? [...this.tree.entries.keys()] : [];
  }

  private get keyOffset(): number {
    return this.tree?.keyOffset ?? this.tree?.offset ?? this.fallbackOffset;
  }

  at(key: string): ConfigNode {
    const tree = this.tree?.kind === 'map' ? this.tree.entries.get(key) : undefined;
    return new ConfigNode(this.context, childPath(this.path, key), tree, this.keyOffset);
  }

  /** True when the key is there, or is likely misspelt and reported as that. */
  mentions(key: string, known: readonly string[]): boolean {
    const unknown = this.keys.filter((name) => !known.includes(name));
    return this.at(key).given || unknown.some((name) => nearestName(name, known) === key);
  }

  /** The items of a list; none when it is not given. */
  items(): ConfigNode[] {
    if (this.tree?.kind === 'list') {
      return this.tree.items.map((item, i) => new ConfigNode(this.context, childPath(this.path, i), item));
    }
    if (this.given && this.tree?.kind !== 'broken')
      this.error('Expected a list', 'Start each item with a dash and a space');
    return [];
  }

  /** False, with an error, when something other than keys stands here. */
  isSection(): boolean {
    if (this.tree?.kind === 'text' || this.tree?.kind === 'list') {
      this.error(
        `Expected a section of keys, not ${this.tree.kind === 'list' ? 'a list' : 'a single value'}`,
        'Write key: value lines, indented under it and with no dash',
      );
    }
    return !this.given || this.tree?.kind === 'map';
  }

  /** Reads a section key by key, and reports its unknown, missing and wrong keys. */
  read<Shape extends z.ZodRawShape>(
    { shape }: { shape: Shape },
    misplaced: Misplaced = () => undefined,
  ): Fields<Shape> {
    const known = Object.keys(shape);
    const isSection = this.isSection();
    for (const key of this.keys.filter((name) => !known.includes(name))) {
      const cause = misplaced(key);
      const node = this.at(key);
      node.record(
        node.keyOffset,
        cause ?? 'Unknown key',
        cause ? `Remove it; the keys here are ${known.join(', ')}` : suggestName(key, known),
      );
    }
    const fields: Record<string, unknown> = {};
    for (const [key, schema] of Object.entries(shape)) {
      if (sections.has(schema)) continue;
      const node = this.at(key);
      const whenAbsent = z.safeParse(schema, undefined);
      if (node.tree?.kind === 'blank' && !holdsList(schema)) {
        node.error('The key has no value', whenAbsent.success ? 'Give it one, or remove the key' : 'Give it one');
      } else if (!whenAbsent.success && isSection && !this.mentions(key, known)) {
        const description = z.globalRegistry.get(schema)?.description ?? '';
        node.error(
          `The key ${key} is missing`,
          `Add it: ${description.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`,
        );
      }
      fields[key] = node.value(schema) ?? whenAbsent.data;
    }
    return fields as Fields<Shape>;
  }

  /** Reads a single value, or a list of them. Undefined when it is absent or wrong. */
  value<Schema extends z.core.$ZodType>(schema: Schema): z.output<Schema> | undefined {
    const { tree } = this;
    if (!tree || !this.given) return undefined;
    const nodes = tree.kind === 'list' ? tree.items : [tree];
    if (nodes.some(({ kind }) => kind === 'broken')) return undefined;
    const inputs = nodes.map((item) => (item.kind === 'text' ? item.value : {}));
    const result = z.safeParse(schema, tree.kind === 'list' || holdsList(schema) ? inputs : inputs[0]);
    for (const issue of result.error?.issues ?? []) {
      const [index] = issue.path;
      const culprit = (typeof index === 'number' ? nodes[index] : undefined) ?? tree;
      const refusal = issue.code === 'custom' ? (issue.params as Refusal | undefined) : undefined;
      if (refusal && culprit.kind === 'text' && culprit.usesEnvironment) {
        const names = culprit.written.match(/\$\{\w+\}/g)?.join(' and ') ?? '';
        this.record(culprit.offset, `The value made from ${names} is not accepted`, `It must be ${refusal.expected}`);
      } else
        this.record(
          culprit.offset,
          issue.message,
          refusal?.cure ?? 'Give one value, in quotes if it has brackets or a colon',
        );
    }
    return result.data;
  }

  /** Makes a path absolute, from the plant file's folder. */
  resolvePath(path: string): string {
    return resolve(this.context.folder, path);
  }

  error(cause: string, cure: string): void {
    this.context.findings.errors.push({ offset: this.offset, key: this.path || null, cause, cure });
  }

  warn(cause: string, cure: string): void {
    this.context.findings.warnings.push({ offset: this.offset, key: this.path || null, cause, cure });
  }

  /** A single value is pointed at itself, and anything else at its key. */
  private get offset(): number {
    return this.tree?.kind === 'text' ? this.tree.offset : this.keyOffset;
  }

  private record(offset: number, cause: string, cure: string): void {
    this.context.findings.errors.push({ offset, key: this.path, cause, cure, standsAlone: true });
  }
}

function holdsList(schema: z.core.$ZodType): boolean {
  return z.safeParse(schema, []).success;
}
