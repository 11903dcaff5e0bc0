import { pollDescriptor, type Interest, type Poll, type Readiness } from '../native/poll.js';

export interface DescriptorWatcher extends Interest {
  keepAlive: boolean;
  onReady(readiness: Readiness): void;
}

export interface DescriptorWatch {
  setKeepAlive(keepAlive: boolean): void;
  stop(): void;
}

// libuv allows one poll handle for each descriptor, so watchers of the same descriptor share it.
const shared = new Map<number, { poll: Poll; watchers: Set<DescriptorWatcher> }>();

export function watchDescriptor(fd: number, watcher: DescriptorWatcher): DescriptorWatch {
  const watchers = shared.get(fd)?.watchers ?? new Set();
  const poll = shared.get(fd)?.poll ?? pollDescriptor(fd, watcher, (readiness) => notify(watchers, readiness));
  const any = (flag: 'readable' | 'writable' | 'keepAlive'): boolean => [...watchers].some((each) => each[flag]);
  const update = (): void => {
    poll.setInterest({ readable: any('readable'), writable: any('writable') });
    poll.setKeepAlive(any('keepAlive'));
  };

  shared.set(fd, { poll, watchers });
  watchers.add(watcher);
  update();
  return {
    setKeepAlive(keepAlive) {
      watcher.keepAlive = keepAlive;
      if (watchers.has(watcher)) poll.setKeepAlive(any('keepAlive'));
    },
    stop() {
      if (!watchers.delete(watcher)) return;
      if (watchers.size > 0) {
        update();
      } else {
        shared.delete(fd);
        poll.close();
      }
    },
  };
}

function notify(watchers: Set<DescriptorWatcher>, readiness: Readiness): void {
  for (const watcher of watchers) {
    const readable = readiness.readable && watcher.readable;
    const writable = readiness.writable && watcher.writable;
    if (readable || writable || readiness.hangUp) watcher.onReady({ readable, writable, hangUp: readiness.hangUp });
  }
}
