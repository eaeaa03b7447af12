/** The repository's web address, from the build's environment. It is undefined where that names none. */
export function repositoryUrl(
  { REPOSITORY_URL, GITHUB_SERVER_URL = 'https://github.com', GITHUB_REPOSITORY } = process.env,
) {
  const given = REPOSITORY_URL || (GITHUB_REPOSITORY && `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}`);
  if (!given) return undefined;
  if (!/^https?:\/\//.test(given) || !URL.canParse(given))
    throw new Error(
      `REPOSITORY_URL is "${given}", which is no web address. Give one that starts with https://, or unset it.`,
    );
  // Some build systems put a token in the address, and that must not be published.
  const { origin, pathname } = new URL(given);
  return origin + pathname.replace(/(\.git)?\/*$/, '');
}

/** Fills in the links of a page that start with `{repository}`, or leaves them out. */
export const withRepositoryLinks = (page, repository) =>
  repository
    ? page.replaceAll('{repository}', () => repository)
    : page.replace(/<a\s+href="\{repository\}[^]*?<\/a\s*>/g, '');
