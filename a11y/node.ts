import type { LogicalPoint, LogicalRect } from '../core/geometry.js';

/** ARIA role names, with `window`, `label`, `scrollpane`, `chart` and `video` for what ARIA leaves to the host. */
export type Role = WindowRole | ContainerRole | ContentRole | ControlRole | MenuRole | CollectionRole;

type WindowRole = 'window' | 'dialog' | 'alertdialog' | 'tooltip';
type ContainerRole =
  | 'generic'
  | 'group'
  | 'scrollpane'
  | 'toolbar'
  | 'tablist'
  | 'tabpanel'
  | 'form'
  | 'region'
  | 'navigation'
  | 'banner'
  | 'complementary'
  | 'contentinfo'
  | 'main'
  | 'search'
  | 'alert'
  | 'status'
  | 'log';
type ContentRole =
  | 'label'
  | 'heading'
  | 'document'
  | 'article'
  | 'paragraph'
  | 'blockquote'
  | 'code'
  | 'caption'
  | 'figure'
  | 'img'
  | 'chart'
  | 'video'
  /** With a `value` and `focusable`, it is the handle of a split pane. */
  | 'separator'
  /** Without a `value`, it is a spinner. */
  | 'progressbar'
  | 'meter';
type ControlRole =
  | 'button'
  | 'link'
  | 'checkbox'
  | 'switch'
  | 'radiogroup'
  | 'radio'
  | 'slider'
  | 'spinbutton'
  | 'scrollbar'
  | 'combobox'
  | 'textbox'
  | 'searchbox'
  | 'tab';
type MenuRole = 'menubar' | 'menu' | 'menuitem' | 'menuitemcheckbox' | 'menuitemradio';
type CollectionRole =
  | 'listbox'
  | 'option'
  | 'list'
  | 'listitem'
  /** Its items are nested, or flat with a `level` each. */
  | 'tree'
  | 'treeitem'
  /** These three hold rows, and rows hold cells. A row of nothing but column headers is the header. */
  | 'table'
  | 'grid'
  | 'treegrid'
  | 'rowgroup'
  | 'row'
  | 'cell'
  | 'gridcell'
  | 'columnheader'
  | 'rowheader';

/**
 * One thing on screen, as assistive technology sees it. A node's identity is the object's.
 *
 * Nothing here is called until a screen reader listens. After a change, pass the node to `invalidate`: the events
 * come from comparing its new description with the last one.
 */
export interface AccessibleNode {
  describe(): Description;
  /** Relative to the window's content. Read on demand and never compared, so moving needs no `invalidate`. */
  bounds(): LogicalRect;
  /** For a window: where its content is on the screen, if the display tells. */
  screenPosition?(): LogicalPoint | undefined;
  /** For a window: physical pixels in one logical pixel. */
  scale?(): number;
  /** For a node with `text`: where that text is drawn. Without it, lines end at line feeds only. */
  textGeometry?(): TextGeometry;
  /**
   * For a node with `itemCount`: a stand-in for an item that is not among its children now. It is asked for anew at
   * each query and then dropped, so it needs no identity and no `invalidate`. It may have children, as a row has cells.
   */
  itemAt?(index: number): AccessibleNode | undefined;
  /** Does what a user could do by hand. Returns whether the request was accepted. */
  perform?(request: AccessibleRequest): boolean;
}

/** A snapshot, which must not change after it is returned. A `generic` node that says nothing is left out of the tree. */
export interface Description {
  readonly role: Role;
  /** When absent, a button, link, tab, heading, cell or item is named by its text, or else by what is inside it. */
  readonly name?: string;
  readonly description?: string;
  readonly children?: readonly AccessibleNode[];
  /** What to call the role, such as `carousel`. */
  readonly roleDescription?: string;
  /** A name for tests, which is never spoken. */
  readonly automationId?: string;
  /** In place of children, a tree that another process serves: its bus name and path, as `:1.5:/org/example/root`. */
  readonly embeds?: string | undefined;

  /** The visible label of this node. Its name becomes this node's when `name` is absent. */
  readonly labelledBy?: AccessibleNode;
  /** Visible help. Its name or text becomes this node's description when `description` is absent. */
  readonly describedBy?: AccessibleNode;
  /** Why the node is `invalid`, as text or as the node that shows it. It is read out with the node. */
  readonly errorMessage?: AccessibleNode | string;
  /** What this node shows or changes, as a tab does its panel. */
  readonly controls?: AccessibleNode;
  /** The text that a screen reader goes on to after this one, when it reads everything. */
  readonly flowsTo?: AccessibleNode;
  /** The group of a radio button that is not inside its `radiogroup`. */
  readonly memberOf?: AccessibleNode;
  /** While this node has the keyboard, the item inside it that counts as focused. It must be in the tree. */
  readonly activeDescendant?: AccessibleNode;

  /** Not on screen, as the list of a closed combo box is. Applies to everything inside too. */
  readonly hidden?: boolean;
  readonly disabled?: boolean;
  readonly focusable?: boolean;
  /** For a window: it has the keyboard. */
  readonly active?: boolean;
  /** Each of these four is absent where it cannot apply. `pressed` makes a button a toggle button. */
  readonly checked?: boolean | 'mixed';
  readonly pressed?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
  readonly required?: boolean;
  readonly invalid?: boolean;
  readonly busy?: boolean;
  readonly readOnly?: boolean;
  readonly modal?: boolean;
  readonly multiselectable?: boolean;
  /** For a button: Enter presses it from anywhere in its dialog. */
  readonly default?: boolean;
  readonly visited?: boolean;
  /** The one of a set that stands for here or now. */
  readonly current?: boolean | 'page' | 'step' | 'date' | 'time';
  readonly hasPopup?: boolean | 'menu' | 'listbox' | 'tree' | 'grid' | 'dialog';
  readonly orientation?: 'horizontal' | 'vertical';
  /** For a column or row header. */
  readonly sort?: 'ascending' | 'descending';
  /** Changes to the text inside are spoken. An `alert` is assertive, and a `status` or `log` polite, unless `off`. */
  readonly live?: Politeness | 'off';

  /** For a heading or a tree item: 1 is the highest. */
  readonly level?: number;
  /** From 1. Only needed where counting the siblings gives the wrong answer, as in a flat tree. */
  readonly positionInSet?: number;
  readonly setSize?: number;
  /** For a cell. Default: 1. */
  readonly columnSpan?: number;

  /**
   * Makes a list, tree or table virtual: how many items or rows it has in all, without a table's header. `children`
   * then holds only the items that exist now, each with its `index`, and `itemAt` serves the rest. Keep the active
   * descendant among the children when it scrolls out of sight.
   */
  readonly itemCount?: number;
  /** For an item of a virtual collection: its place among all of them, from 0. */
  readonly index?: number;
  /** For a virtual collection: the selected items, in order. Default: the children that say they are selected. */
  readonly selectedItems?: readonly IndexRange[];

  readonly value?: RangeValue;
  readonly text?: TextContent;
  /** Where a link leads. */
  readonly url?: string;
  /** The chord that activates the node from anywhere, in the web's key names: `Control+Shift+S`. */
  readonly shortcut?: string;
  /** The underlined letter of the name. */
  readonly mnemonic?: string;
  /** Whether an `activate` request does something: press, toggle, open or choose. */
  readonly activatable?: boolean;
  /** The names of further things a user can do, such as a row's swipe actions. Each comes as an `action` request. */
  readonly actions?: readonly string[];
}

/** A polite message waits for its turn, and an assertive one interrupts. */
export type Politeness = 'polite' | 'assertive';

/** From `start` up to, and without, `end`. */
export interface IndexRange {
  readonly start: number;
  readonly end: number;
}

/** The number of a slider, spin button, scroll bar or progress bar, and its bounds. */
export interface RangeValue {
  readonly current: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** What to say in place of the number: `50%`, `March`. */
  readonly text?: string;
}

/** Offsets in this contract count UTF-16 units, as JavaScript strings do. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

/** The text of a label, field or document. Offsets count UTF-16 units. */
export interface TextContent {
  /** For a password: its bullets, never the password. */
  readonly content: string;
  /** The caret is at `caret`, and the text from there to `anchor` is selected. Absent when there is no caret. */
  readonly selection?: { readonly anchor: number; readonly caret: number };
  readonly editable?: boolean;
  readonly multiline?: boolean;
  readonly password?: boolean;
  readonly placeholder?: string;
  /** The style of all the text that no run overrides. */
  readonly attributes?: TextAttributes;
  /** Stretches in a style of their own. Where two overlap, the later one wins. */
  readonly runs?: readonly (TextRange & TextAttributes)[];
  /** The links in the text, in order. Each `node` has the role `link` and is among this node's children. */
  readonly links?: readonly (TextRange & { readonly node: AccessibleNode })[];
}

/** How a stretch of text looks, as a screen reader reports it. */
export interface TextAttributes {
  readonly fontFamily?: string;
  /** In logical pixels. */
  readonly fontSize?: number;
  /** 400 is regular and 700 bold. */
  readonly fontWeight?: number;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strikethrough?: boolean;
  /** As `#rrggbb`. */
  readonly color?: string;
  readonly backgroundColor?: string;
  /** A BCP 47 tag. */
  readonly language?: string;
  readonly misspelled?: boolean;
}

/** Coordinates are relative to the window's content. */
export interface TextGeometry {
  /** The line as drawn that holds `offset`, with its line feed or the spaces it wrapped at. */
  lineAt(offset: number): TextRange;
  boundsOf(range: TextRange): LogicalRect;
  /** The offset of the character under `point`, or undefined where there is none. */
  offsetAt(point: LogicalPoint): number | undefined;
}

/** What assistive technology asks a node to do, in place of a key or a click. */
export type AccessibleRequest =
  | { readonly type: 'focus' }
  | { readonly type: 'activate' }
  /** One of the node's `actions`. */
  | { readonly type: 'action'; readonly name: string }
  /** Sent to the option, tab, row or item itself. In a multiselectable collection the others stay as they are. */
  | { readonly type: 'select'; readonly selected: boolean }
  /** Sent to a multiselectable collection. */
  | { readonly type: 'select-all'; readonly selected: boolean }
  | { readonly type: 'set-expanded'; readonly expanded: boolean }
  /** Brings the node, or a part of its text, into sight. If the node refuses, its ancestors are not asked. */
  | { readonly type: 'scroll-into-view'; readonly range?: TextRange }
  | { readonly type: 'set-value'; readonly value: number }
  | { readonly type: 'set-selection'; readonly anchor: number; readonly caret: number }
  | { readonly type: 'replace-text'; readonly range: TextRange; readonly text: string }
  | { readonly type: 'copy' | 'cut'; readonly range: TextRange }
  | { readonly type: 'paste'; readonly offset: number };
