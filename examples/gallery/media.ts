import {
  column,
  fileButton,
  image,
  label,
  row,
  signal,
  slider,
  video,
  videoPlayer,
  type RawFrame,
  type View,
} from 'mullion';
import { page, section } from './parts.js';

const LANDSCAPE = Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="240" height="140" viewBox="0 0 240 140">
  <rect width="240" height="140" fill="#9fd0f5"/><circle cx="165" cy="42" r="18" fill="#ffd75e"/>
  <path d="M0 140 70 45l50 60 35-30 85 65z" fill="#4c7f68"/><path d="M0 140v-18q110-24 240 0v18z" fill="#2f5d49"/>
</svg>`);

/** Stands in for a camera or a decoder. */
function ripples(time: number): RawFrame {
  const [width, height] = [320, 120];
  const data = new Uint8Array(width * height * 3);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const wave = Math.sin(Math.hypot((pixel % width) - width / 2, pixel / width - height / 2) / 9 - time / 4);
    data.set([30 + 20 * wave, 110 + 45 * wave, 200 + 40 * wave], pixel * 3);
  }
  return { width, height, data, format: 'rgb' };
}

export function mediaPage(): View {
  const film = signal<readonly string[]>([]);
  const time = signal(0);
  const fits = (['contain', 'cover', 'fill'] as const).map((fit) =>
    column({ spacing: 4, align: 'center' }, [
      image({
        source: LANDSCAPE,
        description: 'Hills under the sun',
        fit,
        width: 96,
        height: 96,
        style: { background: 'control' },
      }),
      label({ text: fit }),
    ]),
  );
  return page([
    section('Images', row({ spacing: 12 }, fits)),
    section('Video frames', [
      video({ description: 'Ripples', frame: () => ripples(time.value), fit: 'cover', width: 'fill', height: 120 }),
      slider({ label: 'Time', labelPosition: 'start', value: time }),
    ]),
    section(
      'One that cannot be loaded',
      image({
        source: Buffer.from('not an image'),
        description: 'A lost picture',
        height: 120,
        width: 'fill',
        onError: () => {},
      }),
    ),
    section('Video player', [
      fileButton({ label: 'Film', value: film, filters: [{ name: 'Videos', mimeTypes: ['video/*'] }] }),
      videoPlayer({
        source: () => film.value[0],
        description: 'The chosen film',
        width: 'fill',
        autoplay: true,
        onError: () => {},
      }),
    ]),
  ]);
}
