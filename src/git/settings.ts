/**
 * Git settings that change what git prints, each with the value that loghooks' parsers expect. They hold for every git
 * command that loghooks reads, so that no call needs a flag of its own against them: https://git-scm.com/docs/git-config
 */
const OUTPUT_SETTINGS = {
  blame: { blankBoundary: false, markIgnoredLines: false, markUnblamableLines: false, showRoot: false },
  color: { ui: false, branch: false, diff: false, grep: false, status: false },
  column: { ui: 'never', branch: 'never', status: 'never', tag: 'never' },
  core: { quotePath: true },
  diff: {
    algorithm: 'myers',
    context: 3,
    dstPrefix: 'b/',
    indentHeuristic: true,
    interHunkContext: 0,
    mnemonicPrefix: false,
    noprefix: false,
    orderFile: '/dev/null',
    relative: false,
    renames: true,
    srcPrefix: 'a/',
    submodule: 'short',
    suppressBlankEmpty: false,
  },
  format: { pretty: 'medium' },
  grep: { column: false, extendedRegexp: false, fullName: false, lineNumber: false, patternType: 'default' },
  i18n: { logOutputEncoding: 'UTF-8' },
  log: {
    abbrevCommit: false,
    date: 'default',
    decorate: false,
    follow: false,
    showRoot: true,
    showSignature: false,
  },
  // With this on, `git grep --untracked` refuses to run.
  submodule: { recurse: false },
};

const PARAMETERS = Object.entries(OUTPUT_SETTINGS)
  .flatMap(([section, values]) =>
    Object.entries(values).map(([key, value]) => `'${section}.${key}=${value}'`),
  )
  .join(' ');

/** The environment with those settings added, as `git -c` adds them. A `-c` in the command itself still wins. */
export function withStableOutput(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  // GIT_DIFF_OPTS would override even a `-U0` on the command line.
  const { GIT_DIFF_OPTS: _, GIT_CONFIG_PARAMETERS: given, ...rest } = env;
  return { ...rest, GIT_CONFIG_PARAMETERS: given ? `${given} ${PARAMETERS}` : PARAMETERS };
}
