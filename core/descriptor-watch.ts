import { pollDescriptor, type Interest, type Poll, type Readiness } from '../native/poll.js';
import { messageOf, MullionError } from './errors.js';

export interface DescriptorWatcher extends Interest {
  readonly keepAlive: boolean;
  /** Runs where promises do not, so it should only schedule work. */
  onReady(readiness: Readiness): void;
}

export interface DescriptorWatch {
  setKeepAlive(keepAlive: boolean): void;
  stop(): void;
}

/** Any number of watches may share a descriptor, also with one of Node's streams. Each holds it open until stopped. */
export function watchDescriptor(fd: number, watcher: DescriptorWatcher): DescriptorWatch {
  let poll: Poll;
  try {
    poll = pollDescriptor(fd, watcher, watcher.onReady);
  } catch (cause) {
    const message = `Cannot watch descriptor ${fd} (${messageOf(cause)}). Pass an open socket, pipe or device.`;
    throw new MullionError('invalid-argument', message, { cause });
  }
  poll.setKeepAlive(watcher.keepAlive);
  return { setKeepAlive: poll.setKeepAlive, stop: poll.close };
}
