import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Refusal } from './refusal.js';

const CHUNK_BYTES = 1 << 17;

export type Chunks = AsyncIterableIterator<Buffer>;

export interface FileBytes {
  /** Null for a pipe. */
  sizeBytes: number | null;
  readBytes(): number;
  chunks: Chunks;
  close(): void;
}

const OPEN_FAULTS: Record<string, [reason: string, cure: string]> = {
  ENOENT: ['There is no such file', 'Check its name and folder'],
  ENOTDIR: ['There is no such file', 'Check its name and folder'],
  EACCES: ['This user may not read the file', 'Give the right, or work on a copy'],
  EBUSY: ['Another program has locked the file', 'Close it there, or work on a copy'],
  EISDIR: ['This is a folder', 'Name one recording in it'],
};

/** `-` is the standard input. */
export async function openBytes(path: string): Promise<FileBytes> {
  const { stream, sizeBytes } = path === '-' ? { stream: process.stdin, sizeBytes: null } : await openFile(path);
  let readBytes = 0;
  async function* counted(): Chunks {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      readBytes += chunk.length;
      yield chunk;
    }
  }
  return { sizeBytes, readBytes: () => readBytes, chunks: counted(), close: () => stream.destroy() };
}

async function openFile(path: string): Promise<{ stream: Readable; sizeBytes: number | null }> {
  const handle = await open(path).catch((error: unknown) => {
    const fault = OPEN_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    throw fault ? new Refusal(...fault) : error;
  });
  const stats = await handle.stat();
  if (stats.isDirectory()) {
    await handle.close();
    throw new Refusal(...OPEN_FAULTS.EISDIR!);
  }
  const stream = handle.createReadStream({ highWaterMark: CHUNK_BYTES });
  return { stream, sizeBytes: stats.isFile() ? stats.size : null };
}

/** The first `count` bytes, or all if there are fewer, and the stream again from its start. */
export async function peek(chunks: Chunks, count: number): Promise<{ head: Buffer; whole: boolean; chunks: Chunks }> {
  const taken: Buffer[] = [];
  let length = 0;
  while (length <= count) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    length += next.value.length;
  }
  async function* again(): Chunks {
    yield* taken;
    yield* chunks;
  }
  return { head: Buffer.concat(taken, Math.min(length, count)), whole: length <= count, chunks: again() };
}

export async function* gunzip(chunks: Chunks): Chunks {
  // The iteration throws whatever error the pipeline meets.
  const plain = pipeline(Readable.from(chunks), createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  try {
    yield* plain as AsyncIterable<Buffer>;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new Refusal(`The gzip file is damaged or cut short (${(error as Error).message})`, 'Copy it again');
  }
}
