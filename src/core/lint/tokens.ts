// The tokens that secretlint 11 does not know. Its version 13 knows most of them, but needs Node 22.

export interface TokenSpan {
  start: number;
  end: number;
  /** Such as "a GitLab token". */
  kind: string;
}

const GITLAB_PREFIX = 'gl(?:pat|oas|dt|rtr?|cbt|ptt|ft|imt|agent|soat|ffct|wt)-|GR1348941|_gitlab_session=';
// Newer GitLab tokens end in a version and a checksum, each after a dot.
const GITLAB_BODY = String.raw`[\w-]{20,}(?:(?:\.[0-9a-z]{2})?\.[0-9a-z]{9})?`;

/** Stripe's `pk_` keys and Google's OAuth client IDs are made to be published, so they are not here. */
const TOKENS = [
  token('a GitLab token', GITLAB_PREFIX, GITLAB_BODY),
  token('a Stripe key', '[sr]k_(?:live|test|prod)_|sk_org_(?:live_|test_)?', '[A-Za-z0-9]{20,}'),
  token('a Stripe webhook secret', 'whsec_', '[A-Za-z0-9+/]{24,}={0,2}'),
  // A name in camel case can be as long as a token.
  token(
    'a Hugging Face token',
    'hf_|api_org_',
    String.raw`(?![a-z]{2,}(?:[A-Z][a-z]{2,}){3,}\b)[A-Za-z0-9]{34,}`,
  ),
  token('a Hugging Face token', 'hf_(?:oauth|jwt)_', String.raw`[\w-]{30,}(?:\.[\w-]{20,})*`),
  token('a Google API key', 'AIza', String.raw`[\w-]{35,}`),
  token('a Google OAuth client secret', 'GOCSPX-', String.raw`[\w-]{28,}`),
  token('a Google OAuth token', String.raw`ya29\.(?:[a-z]\.)?|1//0`, String.raw`[\w-]{30,}`),
];

const PLACEHOLDER = /^(?:Sy)?[xX0_.-]+$/;
const WORD = /^(?:[A-Z]?[a-z]*|[A-Z]+|v?\d+)$/;

export function findTokens(text: string): TokenSpan[] {
  return TOKENS.flatMap(({ kind, pattern }) =>
    [...text.matchAll(pattern)]
      .filter(([, body = '']) => !PLACEHOLDER.test(body) && !isWords(body))
      .map(({ index, 0: whole }) => ({ start: index, end: index + whole.length, kind })),
  );
}

/** A prefix does not count in the middle of a word, as in `disk_test_`, unless an escape such as `%3D` or `\n` ends there. */
function token(kind: string, prefix: string, body: string) {
  const start = String.raw`(?<=^|[^A-Za-z0-9]|%[0-9A-Fa-f]{2}|\\[nrt])`;
  return { kind, pattern: new RegExp(`${start}(?:${prefix})(${body})`, 'g') };
}

/** Such as `rotation-policy-for-runners` or `YOUR_TOKEN_GOES_HERE`. */
function isWords(body: string): boolean {
  const parts = body.split(/[-_]/);
  return parts.length > 2 && parts.every((part) => WORD.test(part));
}
