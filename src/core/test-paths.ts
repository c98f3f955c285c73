const TEST = /(?:^|\/)(?:_*(?:tests?|specs?)_*\/|test_)|(?:^|[/._-])(?:test|spec)[._][^/]*$|Tests?\.\w+$/;
const NAMES_TESTS = /(?:^|[/._-])(?:tests?|spec)[/._-]/i;

/** Whether a file is a test, by the usual names of tests and of their folders. */
export function isTestFile(path: string): boolean {
  return TEST.test(path);
}

/** Looser, for a suggestion that the user can change: it also takes `test-utils/` and `e2e-tests.yml`. */
export function allLookLikeTests(paths: readonly string[]): boolean {
  return paths.length > 0 && paths.every((path) => NAMES_TESTS.test(path));
}
