import { withDeadline } from '../../../core/deadline.js';

/** Whether `work` succeeds before `deadline`, a time of `performance.now()`. Never rejects. */
export function settlesBy(work: Promise<unknown>, deadline: number): Promise<boolean> {
  const milliseconds = Math.max(0, deadline - performance.now());
  return withDeadline(work, { milliseconds, waitingFor: 'the trace' }).then(
    () => true,
    () => false,
  );
}
