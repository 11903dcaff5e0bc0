import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Change } from '../../a11y/changes.js';
import { Scene } from '../../a11y/scene.js';
import { Tree } from '../../a11y/tree.js';
import { Dispatcher } from '../../core/dispatcher.js';
import { createForm } from './form.js';
import { node } from './nodes.js';

function record() {
  const [scene, errors] = [new Scene('Form'), [] as unknown[]];
  const form = createForm(scene);
  scene.addWindow(form.window);
  form.setActive(true);
  const changes: Change[] = [];
  const tree = new Tree(scene, new Dispatcher({ onError: (error) => errors.push(error) }), (batch) =>
    changes.push(...batch),
  );
  const after = (change: () => unknown) => {
    change();
    tree.flush();
    return changes.splice(0);
  };
  return { form, tree, errors, after };
}

test('the child changes turn any list of children into any other', () => {
  const { form, tree, after } = record();
  const pool = form.window.description.children!;
  let mirror = [...pool];
  const check = (children) => {
    for (const change of after(() => form.window.set({ children }))) {
      if (change.type === 'child-added') mirror.splice(change.index, 0, change.child.node);
      if (change.type === 'child-removed') expect(mirror.splice(change.index, 1)[0]).toBe(change.child.node);
    }
    expect(mirror.map((each) => pool.indexOf(each))).toEqual(children.map((each) => pool.indexOf(each)));
    expect(tree.entryOf(form.window)!.children.length).toBe(children.length);
    mirror = [...children];
  };
  fc.assert(fc.property(fc.shuffledSubarray([...pool]), check), { seed: 7 });
});

test('the text changes, in code points, turn any text into any other', () => {
  const { form, after } = record();
  const mirror: string[] = [];
  const check = (characters: string[], caret: number) => {
    const edit = () => form.notes.setText(characters.join(''), characters.slice(0, caret).join('').length);
    for (const change of after(edit)) {
      if (change.type === 'text-inserted') mirror.splice(change.offset, 0, ...change.text);
      if (change.type === 'text-deleted')
        expect(mirror.splice(change.offset, [...change.text].length).join('')).toBe(change.text);
    }
    expect(mirror).toEqual(characters);
  };
  fc.assert(fc.property(fc.array(fc.constantFrom('a', 'b', '😀', '😁', '\n'), { maxLength: 6 }), fc.nat(6), check), {
    seed: 7,
    numRuns: 500,
  });
});

test('only an invalidated node is asked again, and one that throws keeps its last description', () => {
  const { form, tree, errors, after } = record();
  const before = form.name.timesDescribed;
  const failure = new Error('broken');
  form.submit.describe = () => {
    throw failure;
  };
  expect(after(() => form.submit.set({ name: 'Send' }))).toEqual([]);
  expect([errors, tree.entryOf(form.submit)!.name, form.name.timesDescribed]).toEqual([[failure], 'Submit', before]);
});

test('a field that becomes a password does not send what it showed', () => {
  const { form, after } = record();
  after(() => form.name.setText('hunter2'));
  const changes = after(() => form.name.set({ text: { content: 'hunter', password: true, editable: true } }));
  expect(changes.flatMap((change) => ('text' in change ? change.text : []))).toEqual(['•']);
});

test('a busy live region speaks once, when it is done', () => {
  const { form, after } = record();
  const spoken = (change: () => unknown) =>
    after(change).flatMap((each) => (each.type === 'announcement' ? each.text : []));
  const status = form.node({ role: 'status', name: 'Idle' });
  expect(spoken(() => form.window.set({ children: [status] }))).toEqual([]);
  expect(spoken(() => status.set({ name: 'Half', busy: true }))).toEqual([]);
  expect(spoken(() => status.set({ name: 'Done', busy: false }))).toEqual(['Done']);
});

test('a node that changes while an earlier one is described is asked again', () => {
  const scene = new Scene('App');
  const [first, second] = [node({ role: 'button', name: 'First' }), node({ role: 'button', name: 'Old' })];
  scene.addWindow(node({ role: 'window', children: [first, second] }));
  const tree = new Tree(scene, new Dispatcher(), () => {});
  first.describe = () => {
    second.description = { role: 'button', name: 'New' };
    scene.invalidate(second);
    return first.description;
  };
  scene.invalidate(first);
  tree.flush();
  expect(tree.entryOf(second)!.name).toBe('New');
});
