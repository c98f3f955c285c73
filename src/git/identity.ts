import { askGit, type Place } from './run.ts';

/** The user as `Name <email>`; undefined if git does not know. */
export async function userIdentity(place: Place): Promise<string | undefined> {
  return (await askGit(place, ['var', 'GIT_COMMITTER_IDENT']))?.replace(/ \d+ [+-]\d{4}$/, '');
}
