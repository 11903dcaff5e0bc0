// A user's test process. It has Orca read the GTK program, starts processes that are hard to end, prints one line
// about its desktop and then waits.
import { startDesktop } from 'mullion/testing';

const [display, probe] = process.argv.slice(2);
const desktop = await startDesktop({ display, orca: true });
await desktop.launch('/usr/bin/python3', [probe]);
await desktop.orca.waitForSpeech('Message text');
await desktop.keyboard.press('Tab');
await desktop.orca.waitForSpeech('Urgent check box');

const daemon = Number(await desktop.run('setsid', ['--fork', 'sh', '-c', 'echo $$; exec sleep 600']));
const stopped = desktop.pidOf('display');
process.kill(stopped, 'SIGSTOP');
console.log(JSON.stringify({ env: desktop.env, pids: [daemon, stopped, desktop.pidOf('orca')] }));
