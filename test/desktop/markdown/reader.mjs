import { button, column, createApp, markdown } from 'mullion';

const sample = `# Trip notes

Read [the guide](https://example.org/guide) first.
Then see [the plan](#plan).

1. Book
2. Pack

- [x] Passport

\`\`\`
one line
another
\`\`\`

| City | Nights |
| --- | --- |
| Lima | 3 |

## Plan

\`\`\`mermaid
flowchart LR
  Home -->|fly| Lima
\`\`\`
`;

const text = process.argv[2] ?? sample;

const app = await createApp({ id: 'org.example.Reader', name: 'Reader' });
await app.openWindow({
  title: 'Reader',
  width: 500,
  height: 360,
  content: column({ padding: 8 }, [
    button({ label: 'Before' }),
    markdown({ label: 'Notes', text, height: 'fill', onLink: (url) => console.log(`link ${url}`) }),
    button({ label: 'After' }),
  ]),
});
