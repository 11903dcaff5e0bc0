/**
 * Orca's releases need different things to say the same. None tells its version on the bus, but each has changed the
 * events that it registers for. From 49 on they register alike.
 */

/** What the listening screen reader does. With none, nothing here holds. */
export interface ScreenReader {
  readonly listens: boolean;
  /** Up to 44. */
  readonly missesAnnouncements: boolean;
  /** Up to 44: after a dialog it follows a new active item in silence, and then has nothing to say for the focus. */
  readonly missesItemAfterDialog: boolean;
  /** Up to 46: on entry it does not say a group's description, which holds its error. */
  readonly omitsGroupErrors: boolean;
  /** From 45: after a dialog, it names every container of the focus again. */
  readonly repeatsContainers: boolean;
  /** From 46, where it gets keys from the app: it runs its commands, but may not say that it has taken their keys. */
  readonly leavesCommandKeys: boolean;
  /** From 46: it says a radio group's name as a panel, and again for the button. */
  readonly repeatsRadioGroups: boolean;
  /** From 46: it says the target of the error-message relation, and the description too. */
  readonly readsErrorRelations: boolean;
  /** From 47: it handles the focus first, so what changed with it is said afterwards, as if it were news. */
  readonly hearsFocusFirst: boolean;
  /** From 47: on entry it does not name a tree. */
  readonly omitsTrees: boolean;
  /** 47 and 48: on entry it does not name a table. Neither does 49, which cannot be told from 50. */
  readonly omitsTables: boolean;
  /** From 47: flat review skips a table unless it finds data cells in its first and last corners. */
  readonly reviewsFromDataCells: boolean;
  /** From 47: for two seconds it says the old text of a spin button that is not editable. */
  readonly cachesFixedText: boolean;
  /** From 47: for two seconds it says the description that a control had when it last got the focus. */
  readonly cachesDescriptions: boolean;
  /** From 50: in a document it moves the caret itself, and reads only the bare text. */
  readonly browsesDocuments: boolean;
}

/** `hasRegistered` takes an event such as `object:announcement`. */
export function releaseOf(hasRegistered: (event: string) => boolean): number | undefined {
  if (!hasRegistered('object:text-caret-moved') || !hasRegistered('object:state-changed:showing')) return undefined;
  if (!hasRegistered('object:announcement')) return 43;
  if (hasRegistered('focus:')) return hasRegistered('object:attributes-changed') ? 46 : 45;
  return hasRegistered('object:state-changed:invalid-entry') ? 49 : 47;
}

export function screenReaderOf(release: number | undefined): ScreenReader {
  const isFrom = (first: number): boolean => release !== undefined && release >= first;
  return {
    listens: release !== undefined,
    missesAnnouncements: isFrom(43) && !isFrom(45),
    missesItemAfterDialog: isFrom(43) && !isFrom(45),
    omitsGroupErrors: isFrom(43) && !isFrom(47),
    repeatsContainers: isFrom(45),
    leavesCommandKeys: isFrom(46),
    repeatsRadioGroups: isFrom(46),
    readsErrorRelations: isFrom(46),
    hearsFocusFirst: isFrom(47),
    omitsTrees: isFrom(47),
    omitsTables: isFrom(47) && !isFrom(49),
    reviewsFromDataCells: isFrom(47),
    cachesFixedText: isFrom(47),
    cachesDescriptions: isFrom(47),
    browsesDocuments: isFrom(49),
  };
}
