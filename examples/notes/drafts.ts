// Keeps unsaved text from one run to the next. Each run has a file of its own, so that none overwrites another's.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { EMPTY, saveTextFile } from './text-file.js';

const FORMAT = 1;

export interface Draft {
  /** The file that was being edited. An untitled note has none. */
  readonly path?: string;
  readonly text: string;
  /** The `digestOf` the text that the file had. */
  readonly base: string;
}

export interface KeptDraft extends Draft {
  readonly id: string;
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export class Drafts {
  readonly #folder: string;
  /** These sort by age. */
  readonly #ownId = `${Date.now()}-${randomUUID()}.json`;
  #restored: KeptDraft | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** The newest first. One that cannot be read goes to `onError`, and stays where it is. */
  async list(onError: (error: Error) => void): Promise<KeptDraft[]> {
    const names = await readdir(this.#folder).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') onError(error);
      return [];
    });
    const ids = names.filter((name) => name.endsWith('.json')).toSorted();
    const drafts: KeptDraft[] = [];
    for (const id of ids) {
      const file = join(this.#folder, id);
      try {
        drafts.unshift({ ...parse(await readFile(file, 'utf8')), id });
      } catch (cause) {
        onError(new Error(`Cannot read the unsaved text in ${file}: ${(cause as Error).message}`, { cause }));
      }
    }
    return drafts;
  }

  /** Its text is in the editor now. It stays on disk until `keep` or `clear`, in case of a crash. */
  adopt(draft: KeptDraft): void {
    this.#restored = draft;
  }

  async keep(draft: Draft): Promise<void> {
    await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    const content = JSON.stringify({ format: FORMAT, ...draft });
    await saveTextFile(join(this.#folder, this.#ownId), { ...EMPTY, content });
    await this.#removeRestored();
  }

  /** The editor's text has been saved or given up. */
  async clear(): Promise<void> {
    await this.#removeRestored();
    await this.remove(this.#ownId);
  }

  async remove(id: string): Promise<void> {
    await rm(join(this.#folder, id), { force: true });
  }

  async #removeRestored(): Promise<void> {
    const restored = this.#restored;
    this.#restored = undefined;
    if (restored) await this.remove(restored.id);
  }
}

function parse(json: string): Draft {
  const { format, path, text, base } = JSON.parse(json) as Record<string, unknown>;
  if (format !== FORMAT) throw new Error(`its format is ${String(format)}, and not ${FORMAT}.`);
  const isPath = path === undefined || typeof path === 'string';
  if (!isPath || typeof text !== 'string' || typeof base !== 'string') throw new Error('it is damaged.');
  return { path, text, base };
}
