import { markdown, row, signal, textField, type View } from 'mullion';

const SAMPLE = `# Markdown

Text can be *emphasised*, **strong**, ~~struck out~~ or \`code\`, and can link to [the flowchart](#a-flowchart).[^1]

- [x] Tables and task lists
- [ ] Anything that you type on the other side

> HTML such as <b>this</b> stays text.

| Fruit | Price |
| --- | ---: |
| Pear | 0.80 |
| Mango | 1.95 |

## A flowchart

\`\`\`mermaid
flowchart LR
  Write --> Good{Good?}
  Good -->|yes| Send([Send])
  Good -.->|no| Write
\`\`\`

[^1]: Footnotes gather at the end.
`;

export function markdownPage(): View {
  const text = signal(SAMPLE);
  return row({ padding: 16, spacing: 16, align: 'stretch' }, [
    textField({ label: 'Source', value: text, multiline: true, width: 'fill', height: 'fill' }),
    markdown({ label: 'Result', text, padding: 12, width: 'fill', height: 'fill' }),
  ]);
}
