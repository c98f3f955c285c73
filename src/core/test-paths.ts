const TEST = /(?:^|\/)(?:_*(?:tests?|specs?)_*\/|test_)|(?:^|[/._-])(?:test|spec)[._][^/]*$|Tests?\.\w+$/;

/** Whether a file is a test, by the usual names of tests and of their folders. */
export function isTestFile(path: string): boolean {
  return TEST.test(path);
}
