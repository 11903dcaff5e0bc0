/** The server's side of SSIP, speech-dispatcher's protocol, for a voice that takes no time to speak. */

/**
 * Milliseconds until a message is reported as spoken, which is what Say All waits for. The Python client drops a report
 * that overtakes its own note of the message, and ignores a repeated one. So the end is told several times.
 */
const FIRST_REPORT = 20;
const LATER_REPORTS = [100, 250, 1000, 5000];

const VOICE = 'recorder';
const VALUES: Partial<Record<string, string>> = { OUTPUT_MODULE: VOICE, LANGUAGE: 'en-US', VOICE_TYPE: 'MALE1' };
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const LINE_BREAK = /\r\n|[\n\v\f\r\x85\u2028\u2029]/g;

export class SsipConnection {
  readonly #client: number;
  readonly #write: (text: string) => void;
  readonly #record: (utterance: string) => void;
  readonly #recordCancel: () => void;
  #partialLine = '';
  /** The lines of a message that is being received. */
  #body: string[] | undefined;
  #messages = 0;
  readonly #unspoken = new Set<number>();

  constructor(
    client: number,
    write: (text: string) => void,
    record: (utterance: string) => void,
    recordCancel = (): void => {},
  ) {
    this.#client = client;
    this.#write = write;
    this.#record = record;
    this.#recordCancel = recordCancel;
  }

  receive(text: string): void {
    const lines = (this.#partialLine + text).split('\r\n');
    this.#partialLine = lines.pop()!;
    for (const line of lines) {
      if (this.#body) this.#receiveBody(this.#body, line);
      else this.#obey(line);
    }
  }

  #receiveBody(body: string[], line: string): void {
    if (line !== '.') {
      body.push(line.replace(/^\.\./, '.'));
      return;
    }
    this.#body = undefined;
    const ssml = body.join('\n');
    const marks = [...ssml.matchAll(/<mark name="([^"]*)"/g)].map(([, name]) => name!);
    this.#queue(plainText(ssml), marks);
  }

  #obey(line: string): void {
    const [verb = '', ...words] = line.split(' ');
    const argument = words.join(' ');
    switch (verb.toUpperCase()) {
      case 'SPEAK':
        this.#body = [];
        return this.#reply(230, 'OK RECEIVING DATA');
      case 'CHAR':
        return this.#queue(argument === 'space' ? ' ' : argument);
      case 'KEY':
        return this.#queue(argument);
      case 'SOUND_ICON':
        return this.#queue('');
      case 'CANCEL':
      case 'STOP':
        return this.#cancel();
      case 'HISTORY':
        return this.#reply(245, this.#client, 'OK CLIENT ID SENT');
      case 'LIST':
        if (/MODULES/i.test(argument)) return this.#reply(250, VOICE, 'OK MODULE LIST SENT');
        return this.#reply(249, `${VOICE}\ten-US\tnone`, 'OK VOICE LIST SENT');
      case 'GET':
        return this.#reply(251, VALUES[argument.toUpperCase()] ?? 0, 'OK GET RETURNED');
      case 'QUIT':
        return this.#reply(231, 'HAPPY HACKING');
      default:
        // Rate, pitch and the other settings change how it sounds, and not what is said.
        return this.#reply(200, 'OK');
    }
  }

  /** Recorded before the reply, so whatever Orca does next comes after the record. */
  #queue(utterance: string, marks: readonly string[] = []): void {
    const message = ++this.#messages;
    this.#record(utterance);
    this.#unspoken.add(message);
    this.#reply(225, message, 'OK MESSAGE QUEUED');
    setTimeout(() => this.#speak(message, marks), FIRST_REPORT);
  }

  #speak(message: number, marks: readonly string[]): void {
    if (!this.#unspoken.delete(message)) return;
    const end = (): void => this.#reply(702, message, this.#client, 'END');
    this.#reply(701, message, this.#client, 'BEGIN');
    for (const mark of marks) this.#reply(700, message, this.#client, mark, 'INDEX MARK');
    end();
    for (const delay of LATER_REPORTS) setTimeout(end, delay);
  }

  #cancel(): void {
    this.#recordCancel();
    this.#reply(213, 'OK CANCELED');
    for (const message of this.#unspoken) this.#reply(703, message, this.#client, 'CANCELED');
    this.#unspoken.clear();
  }

  #reply(code: number, ...lines: (string | number)[]): void {
    const last = lines.length - 1;
    this.#write(lines.map((line, index) => `${code}${index === last ? ' ' : '-'}${line}\r\n`).join(''));
  }
}

function plainText(ssml: string): string {
  return ssml
    .replace(/<[^>]*>/g, '')
    .replace(/&(lt|gt|amp|quot|apos);/g, (_entity, name: string) => ENTITIES[name]!)
    .replace(LINE_BREAK, ' ')
    .trim();
}
