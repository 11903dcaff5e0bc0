import { button, column, createApp, image, videoPlayer } from 'mullion';

const [gif, clip] = process.argv.slice(2);
const app = await createApp({ id: 'org.example.Media', name: 'Media' });
const window = await app.openWindow({
  title: 'Media',
  content: column({ padding: 12, spacing: 12 }, [
    button({ label: 'Quit', onPress: () => window.close() }),
    image({ source: gif, description: 'A traffic light', width: 80, height: 80 }),
    videoPlayer({ source: clip, description: 'Three colours', width: 320, height: 280, loop: true }),
  ]),
});
