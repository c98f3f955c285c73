export interface Finding {
  check: string;
  severity: 'error' | 'warning';
  message: string;
  /** A command to run. */
  remedy: string;
}

/** What one check saw: its findings, or when it has none, a few words on what is healthy. */
export interface Checked {
  healthy?: string;
  findings: Finding[];
}
