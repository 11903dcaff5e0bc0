import { matchers, startDesktop } from 'mullion/testing';
import { expect, onTestFinished, test } from 'vitest';

expect.extend(matchers);

const APP = `
  import { button, column, createApp, menuBar } from 'mullion';
  const title = process.argv[1];
  const say = (label) => ({ label, onPress: () => console.log(label) });
  const items = Array.from({ length: 12 }, (_, index) => say('Item ' + index));
  const app = await createApp({ id: 'org.example.' + title, name: title });
  const open = (title, content) => app.openWindow({ title, width: 400, height: 140, content });
  const more = button({ label: 'More', onPress: () => open('Tips', button(say('Tip'))) });
  await open(title, column({}, [menuBar({ menus: [{ label: 'File', items }] }), button({ ...say('Save'), width: 80 }), more]));`;

/** Every window floats in the same place. */
async function setUp(display) {
  const desktop = await startDesktop({ display });
  onTestFinished(() => desktop.close());
  if (display === 'wayland') await desktop.run('swaymsg', ['for_window [title=".*"] floating enable']);
  const launch = async (title) => {
    const program = await desktop.launch(process.execPath, ['--input-type=module', '--eval', APP, title]);
    await program.getByRole('window').waitFor();
    return program;
  };
  const moveOver = async (title, locator) => {
    if (display === 'wayland') return;
    const { x, y } = await locator.bounds();
    const move = ['windowmove', '--sync', String(x - 30), String(y - 60), 'windowraise'];
    await desktop.run('xdotool', ['search', '--sync', '--onlyvisible', '--name', `^${title}$`, ...move]);
  };
  return { desktop, launch, moveOver };
}

test.each(['x11', 'wayland'])('on %s a click notices a window over its target', async (display) => {
  const { launch, moveOver } = await setUp(display);
  const program = await launch('Under');
  const save = program.getByRole('button', { name: 'Save' });
  const other = await launch('Over');
  await other.getByText('Save').bounds();
  await moveOver('Over', save);
  await expect(save.click({ timeout: 500 })).rejects.toThrow('the window "Over" covers it');
  await expect(save.hover({ timeout: 0 })).rejects.toThrow('the window "Over" covers it');
  expect(other.stdout).toBe('');
  await other.close();

  await program.getByText('More').click();
  await program.getByText('Tip').bounds();
  await moveOver('Tips', save);
  await expect(save.click({ timeout: 500 })).rejects.toThrow('the window "Tips" covers it');
  expect(program.stdout).toBe('');
});

test.each(['x11', 'wayland'])('on %s a menu covers a button, and takes a click past its window', async (display) => {
  const { launch } = await setUp(display);
  const program = await launch('Small');
  await program.getByText('File').click();
  await program.getByText('Item 0').bounds();
  await expect(program.getByText('Save').click({ timeout: 500 })).rejects.toThrow('an open menu covers it');
  await program.getByRole('menuitem', { name: 'Item 9' }).click();
  await program.waitForOutput('Item 9\n');
  expect(program.stdout).toBe('Item 9\n');
});
