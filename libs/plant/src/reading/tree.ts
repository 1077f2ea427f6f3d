import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  Scalar,
  type Document,
  type ParsedNode,
  type YAMLMap,
} from 'yaml';
import type { Findings } from './findings.js';
import { syntaxFindings } from './syntax-errors.js';
import { maskVariables, substitute, unmaskVariables, type Environment } from './variables.js';

/**
 * A value of the file, with its position. Every scalar is text until its key's schema reads it, so that
 * `password: 0123` keeps its zero and `port: ${PORT}` is a number like any other.
 */
export type TreeNode = { offset: number; keyOffset?: number } & (
  | { kind: 'map'; entries: Map<string, TreeNode> }
  | { kind: 'list'; items: TreeNode[] }
  | { kind: 'text'; value: string; written: string; usesEnvironment: boolean }
  /** `null` or `~`; a key with nothing after it; a value whose error is already reported. */
  | { kind: 'null' | 'blank' | 'broken' }
);

/** Ends aliases that contain themselves or multiply each other. */
const MAX_NODES = 500_000;
const MAX_DEPTH = 30;

export interface TreeOptions {
  env: Environment;
  /** Keys under which a variable may stay unset, since they will not be used. */
  unused: string[];
}

export function childPath(path: string, key: string | number): string {
  if (typeof key === 'number') return `${path}[${key}]`;
  return path ? `${path}.${key}` : key;
}

export function buildTree(text: string, findings: Findings, options: TreeOptions): TreeNode {
  const document = parseDocument(maskVariables(text), { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const tags = document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
  findings.syntaxErrors.push(...syntaxFindings([...document.errors, ...tags], text));
  return new TreeBuilder(document, text, findings, options).build(document.contents, '', 0, 0);
}

class TreeBuilder {
  private nodes = 0;

  constructor(
    private readonly document: Document.Parsed,
    private readonly text: string,
    private readonly findings: Findings,
    private readonly options: TreeOptions,
  ) {}

  build(node: ParsedNode | null, path: string, parentOffset: number, depth: number): TreeNode {
    if (node === null) return { kind: 'blank', offset: parentOffset };
    const [offset] = node.range;
    if (this.nodes > MAX_NODES) return { kind: 'broken', offset };
    if (++this.nodes > MAX_NODES || depth > MAX_DEPTH) {
      this.nodes = Infinity;
      const cause = 'The file is nested too deeply, or an alias repeats without end';
      this.findings.syntaxErrors.push({ offset, key: null, cause, cure: 'Write this part out' });
      return { kind: 'broken', offset };
    }
    if (isAlias(node)) {
      const target = node.resolve(this.document) as ParsedNode | undefined;
      if (target) return this.build(target, path, offset, depth + 1);
      return this.refuse(
        offset,
        path,
        'A value that starts with * needs an anchor (&name) above it',
        'Add the anchor, or put the value in single quotes',
      );
    }
    if (isMap(node)) return { kind: 'map', offset, entries: this.entries(node, path, depth + 1) };
    if (isSeq(node)) {
      const items = node.items.map((item, i) => this.build(item, childPath(path, i), offset, depth + 1));
      return { kind: 'list', offset, items };
    }
    return this.scalar(String(node.value), node.type === Scalar.PLAIN, offset, path);
  }

  private entries(map: YAMLMap.Parsed, path: string, depth: number): Map<string, TreeNode> {
    const own = new Map<string, TreeNode>();
    const merged = new Map<string, TreeNode>();
    for (const { key, value } of this.rejoinCommas(map)) {
      const keyOffset = (key as ParsedNode | null)?.range[0] ?? map.range[0];
      if (!isScalar(key) || (map.flow && value === null)) {
        this.refuse(
          keyOffset,
          path,
          'This is not of the form key: value',
          'Put a colon and a space after the key, and quote a value that has a comma',
        );
        continue;
      }
      const name = unmaskVariables(String(key.value));
      const node = this.build(value, name === '<<' ? path : childPath(path, name), keyOffset, depth);
      const first = own.get(name);
      if (name === '<<') this.merge(node, merged, path);
      else if (first) {
        const cause = `The key is given twice, first on line ${this.findings.lineOf(first.keyOffset ?? first.offset)}`;
        this.refuse(keyOffset, childPath(path, name), cause, 'Remove or rename one of them');
      } else own.set(name, { ...node, keyOffset });
    }
    return new Map([...merged, ...own]);
  }

  /** YAML cuts `{ angle: 2,5 deg }` into an angle of 2 and a key `5 deg`. This puts the value together again. */
  private rejoinCommas(map: YAMLMap.Parsed): YAMLMap.Parsed['items'] {
    const isPlain = (node: unknown): node is Scalar.Parsed => isScalar(node) && node.type === Scalar.PLAIN;
    const pairs: YAMLMap.Parsed['items'] = [];
    for (const pair of map.items) {
      const before = pairs.at(-1)?.value;
      const { key, value } = pair;
      if (
        value === null &&
        isPlain(key) &&
        isPlain(before) &&
        this.text.slice(before.range[1], key.range[0]) === ',' &&
        !key.source.includes(':')
      ) {
        before.value = `${String(before.value)},${String(key.value)}`;
        before.range = [before.range[0], key.range[1], key.range[2]];
      } else pairs.push(pair);
    }
    map.items = pairs;
    return pairs;
  }

  private merge(node: TreeNode, into: Map<string, TreeNode>, path: string): void {
    for (const part of node.kind === 'list' ? node.items : [node]) {
      if (part.kind === 'map') {
        for (const [key, value] of part.entries) if (!into.has(key)) into.set(key, value);
      } else if (part.kind !== 'broken') {
        this.refuse(part.offset, path, '<< takes a section of keys', 'Write it like <<: *name');
      }
    }
  }

  private scalar(masked: string, isPlain: boolean, offset: number, path: string): TreeNode {
    if (isPlain && masked === '') return { kind: 'blank', offset };
    if (isPlain && /^(~|null|Null|NULL)$/.test(masked)) return { kind: 'null', offset };
    const written = unmaskVariables(masked);
    const { value, unset, malformed, usesEnvironment } = substitute(written, this.options.env);
    if (malformed) {
      return this.refuse(
        offset,
        path,
        '${ does not start a variable here',
        'Write ${NAME} with letters, digits and _, or $${ for a plain ${',
      );
    }
    if (unset.length === 0) return { kind: 'text', offset, value, written, usesEnvironment };
    if (!this.options.unused.some((key) => path.startsWith(`${key}.`))) {
      for (const name of unset) {
        this.refuse(offset, path, `The environment variable ${name} is not set`, 'Set it, or write the value here');
      }
    }
    return { kind: 'broken', offset };
  }

  private refuse(offset: number, path: string, cause: string, cure: string): TreeNode {
    this.findings.errors.push({ offset, key: path || null, cause, cure, standsAlone: true });
    return { kind: 'broken', offset };
  }
}
