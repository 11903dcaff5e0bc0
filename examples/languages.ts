// Scripts, directions and styles side by side, and fields to try an input method in.
import { column, createApp, grid, heading, label, measureText, paragraph, row, signal, textField } from 'mullion';

const SAMPLES = [
  ['Korean', 'ko', '한글을 입력하고 있습니다.'],
  ['Japanese', 'ja', '骨を直す。日本語の「文章」'],
  ['Chinese', 'zh-CN', '骨头，一直。你好，世界！'],
  ['Arabic', 'ar', 'مرحبا بالعالم، السعر 123 دينار'],
  ['Hebrew', 'he', 'הוא אמר hello world והלך.'],
  ['Hindi', 'hi', 'नमस्ते, मेरा नाम किरण है'],
  ['Thai', 'th', 'สวัสดีครับ วันนี้อากาศดีมาก'],
  ['Emoji', 'en', '👨‍👩‍👧‍👦 👍🏽 🇯🇵 1️⃣ ❤️ office'],
] as const;

const app = await createApp({ id: 'org.example.Languages', name: 'Languages' });
const pressed = signal(0);
const { width } = await measureText('Measured', { fontFamily: app.theme.value.fontFamily });

const samples = grid(
  { columns: ['shrink', 'fill'], spacing: 16, rowSpacing: 4, align: 'center' },
  SAMPLES.map(([name, language, text]) => [
    label({ text: name, style: { color: 'textMuted' } }),
    label({ text, style: { language, fontSize: 20 } }),
  ]),
);

const poem = label({
  text: '古池や、蛙飛び込む「水の音」。Haiku',
  vertical: true,
  maxHeight: 220,
  style: { language: 'ja', fontSize: 20, lineHeight: 1.7 },
});

const styled = paragraph({
  style: { lineHeight: 1.6 },
  spans: () => [
    'One paragraph can be ',
    { text: ['bold, ', { text: 'slanted', italic: true }], fontWeight: 700 },
    ', ',
    { text: 'large', fontSize: 22, color: 'success' },
    ', ',
    { text: 'SPACED', letterSpacing: 3 },
    ', ',
    { text: 'struck out', strikethrough: true },
    ' or ',
    { text: 'code', fontFamily: 'monospace', background: 'pressed' },
    '. Its links lead to ',
    { text: 'the Unicode standard', url: 'https://www.unicode.org/standard/standard.html' },
    ' or ',
    { text: `count presses (${pressed.value})`, onPress: () => pressed.value++ },
    `. “Measured” is ${width} pixels wide.`,
  ],
});

export const window = await app.openWindow({
  title: 'Languages',
  width: 620,
  content: column({ padding: 24, spacing: 14 }, [
    heading({ text: 'Every language' }),
    row({ spacing: 24, align: 'start', justify: 'space-between' }, [samples, poem]),
    styled,
    label({ text: 'A line with no room to go on ends in an ellipsis. '.repeat(3), maxLines: 1 }),
    row({ spacing: 12 }, [
      textField({
        label: 'Type in any language',
        placeholder: 'gksrmf, nihongo, nihao',
        width: 'fill',
        autofocus: true,
      }),
      textField({ label: 'الاسم', value: 'ليلى (Leila) ١٢٣', direction: 'rtl', width: 'fill' }),
    ]),
    textField({ label: 'Notes', multiline: true, rows: 2, value: 'It grows with its text.\nכל פסקה בכיוון שלה.' }),
  ]),
});
