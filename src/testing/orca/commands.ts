/** The keys of Orca's commands in its default, desktop layout. The `review` ones are its flat review. */
export const ORCA_COMMANDS = {
  'where-am-i': 'NumpadEnter',
  title: 'Insert+NumpadEnter',
  'say-all': 'NumpadAdd',
  'text-attributes': 'Insert+f',
  'review-line': 'Numpad8',
  'review-previous-line': 'Numpad7',
  'review-next-line': 'Numpad9',
  'review-first-line': 'Insert+Numpad7',
  'review-last-line': 'Insert+Numpad9',
  'review-word': 'Numpad5',
  'review-previous-word': 'Numpad4',
  'review-next-word': 'Numpad6',
  'review-character': 'Numpad2',
  'review-previous-character': 'Numpad1',
  'review-next-character': 'Numpad3',
  'toggle-review': 'NumpadSubtract',
} as const;

/** A command whose keys `orca.perform` knows. */
export type OrcaCommand = keyof typeof ORCA_COMMANDS;

const ECHOES: Partial<Record<string, readonly string[]>> = {
  Insert: ['insert'],
  NumpadEnter: ['enter'],
  NumpadAdd: ['+', 'plus'],
  NumpadSubtract: ['-', 'minus'],
};

/** Whether Orca echoes a command's keys before it answers depends on its release and on the display. */
export function withoutEcho(chord: string, speech: readonly string[]): string[] {
  const answer = [...speech];
  for (const key of chord.split('+')) {
    if (answer.length > 1 && ECHOES[key]?.includes(answer[0]!)) answer.shift();
  }
  return answer;
}
