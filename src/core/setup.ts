/** One change to make. Planning reads and never writes, so a plan is also the dry run. */
export interface Step {
  /** The file or setting, and what happens to it. A step without these is not worth a line. */
  target?: string;
  change?: string;
  /** The file is in the work tree, and should be committed. */
  commit?: boolean;
  /** The step deletes its file, or moves a hook of the user's aside. */
  effect?: 'removes' | 'displaces';
  apply(): Promise<void> | void;
}

/** Something that `doctor` found wrong. */
export interface Finding {
  check: string;
  severity: 'error' | 'warning';
  message: string;
  /** A command to run. */
  remedy: string;
}
