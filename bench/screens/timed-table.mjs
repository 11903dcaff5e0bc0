// The big list, filling the screen. It prints the time of the first frame after each turn of the wheel.
const { window } = await import('../../dist/examples/big-list.js');

let turned = false;
window.platform.on('focus', () => console.log('ready'));
window.platform.on('wheel', () => (turned = true));
window.platform.setFullscreen(true);
window.on('frame', ({ layoutTime, paintTime, presentTime }) => {
  if (turned) console.log(`scrolled ${layoutTime + paintTime + presentTime}`);
  turned = false;
});
