/** The packets of "The Input Method Protocol", version 1.0. We ask for little-endian. */
import { MullionError } from '../../../core/errors.js';
import type { Preedit, PreeditSpan } from '../../../core/text-input.js';
import { pack } from '../protocol/wire.js';

/** The reply to a request has the next number. */
export const Opcode = {
  connect: 1,
  disconnect: 3,
  error: 20,
  open: 30,
  registerTriggerKeys: 34,
  triggerNotify: 35,
  setEventMask: 37,
  negotiateEncoding: 38,
  getImValues: 44,
  createContext: 50,
  destroyContext: 52,
  setContextValues: 54,
  setFocus: 58,
  unsetFocus: 59,
  forwardEvent: 60,
  sync: 61,
  syncReply: 62,
  commit: 63,
  resetContext: 64,
  preeditStart: 73,
  preeditDraw: 75,
  preeditCaret: 76,
  preeditDone: 78,
} as const;

export const Flag = { synchronous: 1, hasText: 2, hasKeysym: 4 } as const;

const Feedback = { reverse: 1, underline: 2, highlight: 4 } as const;
const NO_STRING = 1;
const NO_FEEDBACK = 2;

export function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
}

export function countedString(text: string): Buffer {
  return Buffer.concat([pack('1', text.length), Buffer.from(text, 'latin1')]);
}

export function attribute(id: number, value: Buffer): Buffer {
  return Buffer.concat([pack('22', id, value.length), padded(value)]);
}

/** A length that points past the end makes the buffer throw. */
function whole<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new MullionError('protocol', 'The input method sent a packet that is cut short.', { cause });
  }
}

/** The ids that the server gives to the attributes of the method and of its contexts, by name. */
export function readOpenReply(body: Buffer): { id: number; attributes: Map<string, number> } {
  const attributes = new Map<string, number>();
  const readList = (start: number, length: number): void => {
    for (let at = start; at < start + length;) {
      const nameLength = body.readUInt16LE(at + 4);
      attributes.set(body.toString('latin1', at + 6, at + 6 + nameLength), body.readUInt16LE(at));
      at += Math.ceil((6 + nameLength) / 4) * 4;
    }
  };
  return whole(() => {
    const methodBytes = body.readUInt16LE(2);
    readList(4, methodBytes);
    readList(8 + methodBytes, body.readUInt16LE(4 + methodBytes));
    return { id: body.readUInt16LE(0), attributes };
  });
}

export function readStyles(body: Buffer): number[] {
  return whole(() => Array.from({ length: body.readUInt16LE(8) }, (_, nth) => body.readUInt32LE(12 + 4 * nth)));
}

/** The preedit as XIM has it: characters, each with its feedback, which are changed a part at a time. */
export class PreeditBuffer {
  #characters: { text: string; feedback: number }[] = [];
  caret = 0;

  get length(): number {
    return this.#characters.length;
  }

  get preedit(): Preedit {
    const spans: (PreeditSpan & { end: number })[] = [];
    let text = '';
    for (const character of this.#characters) {
      const style = character.feedback & (Feedback.reverse | Feedback.highlight) ? 'highlight' : 'underline';
      if (spans.at(-1)?.style !== style) spans.push({ start: text.length, end: 0, style });
      spans.at(-1)!.end = (text += character.text).length;
    }
    const cursor = this.#characters.slice(0, Math.max(0, this.caret)).reduce((sum, each) => sum + each.text.length, 0);
    return { text, cursor, spans };
  }

  draw(body: Buffer, decode: (bytes: Buffer) => string): void {
    whole(() => this.#draw(body, decode));
  }

  #draw(body: Buffer, decode: (bytes: Buffer) => string): void {
    const [first, count, status] = [body.readInt32LE(8), body.readInt32LE(12), body.readUInt32LE(16)];
    const end = 22 + body.readUInt16LE(20);
    const list = Math.ceil(end / 4) * 4;
    const feedbacks = status & NO_FEEDBACK || list + 4 > body.length ? 0 : body.readUInt16LE(list) / 4;
    const feedbackOf = (nth: number): number => (nth < feedbacks ? body.readUInt32LE(list + 4 + 4 * nth) : 0);
    const texts = status & NO_STRING ? [] : Array.from(decode(body.subarray(22, end)));
    this.#characters.splice(first, count, ...texts.map((text, nth) => ({ text, feedback: feedbackOf(nth) })));
    this.caret = body.readInt32LE(4);
  }

  clear(): void {
    this.#characters = [];
    this.caret = 0;
  }
}
