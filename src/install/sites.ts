import { join } from 'node:path';
import { attempt } from '../system/errors.ts';
import { nameMatcher } from '../system/paths.ts';
import { listFolder, readText } from '../system/read-files.ts';

export interface Site {
  builder: string;
  /** It publishes the Markdown in every folder, not only in docs/. */
  takesWholeRepo: boolean;
}

interface Sign {
  builder: string;
  /** Globs for the names of its files. */
  names: string[];
  /** Where they are. */
  folders: string[];
  /** What such a file must say, where its name is not enough. */
  says?: RegExp;
  takesWholeRepo?: boolean;
}

const HUGO = ['hugo.{toml,yaml,yml,json}'];
const SIGNS: Sign[] = [
  { builder: 'VitePress', names: ['.vitepress'], folders: ['docs'] },
  { builder: 'VuePress', names: ['.vuepress'], folders: ['docs'] },
  { builder: 'VitePress', names: ['.vitepress'], folders: [''], takesWholeRepo: true },
  { builder: 'VuePress', names: ['.vuepress'], folders: [''], takesWholeRepo: true },
  { builder: 'Jekyll', names: ['_config.{yml,yaml}'], folders: [''], takesWholeRepo: true },
  { builder: 'Docusaurus', names: ['docusaurus.config.*'], folders: ['', 'docs', 'website'] },
  { builder: 'MkDocs', names: ['mkdocs.{yml,yaml}'], folders: ['', 'docs'] },
  { builder: 'Zensical', names: ['zensical.toml'], folders: [''] },
  { builder: 'Sphinx', names: ['conf.py'], folders: ['docs', 'docs/source'] },
  { builder: 'Jekyll', names: ['_config.{yml,yaml}', '_layouts'], folders: ['docs'] },
  { builder: 'Hugo', names: HUGO, folders: ['docs'] },
  { builder: 'Hugo', names: ['config.{toml,yaml,yml}'], folders: ['docs'], says: /^baseURL\b/im },
  {
    builder: 'Hugo',
    names: [...HUGO, 'config.{toml,yaml,yml}'],
    folders: [''],
    says: /\b(?:content|publish)Dir\W{1,8}docs\b/i,
  },
  { builder: 'mdBook', names: ['book.toml'], folders: ['docs'] },
  { builder: 'mdBook', names: ['book.toml'], folders: [''], says: /^(?:src|build-dir)\W{1,8}docs\b/m },
  { builder: 'docsify', names: ['index.html'], folders: ['docs'], says: /docsify/i },
  { builder: 'GitBook', names: ['.gitbook.yaml'], folders: ['', 'docs'] },
  { builder: 'Mintlify', names: ['{mint,docs}.json'], folders: ['docs'] },
  { builder: 'Astro', names: ['astro.config.*'], folders: ['docs'] },
  { builder: 'Next.js', names: ['next.config.*'], folders: ['docs'] },
  { builder: 'Quarto', names: ['_quarto.{yml,yaml}'], folders: ['docs'] },
  { builder: 'DocFX', names: ['docfx.json'], folders: ['docs'] },
  { builder: 'GitHub Pages', names: ['CNAME', '.nojekyll', 'index.html'], folders: ['docs'] },
  // These two need no config file.
  {
    builder: 'VitePress',
    names: ['package.json'],
    folders: [''],
    says: /\bvitepress (?:dev|build) (?:\.\/)?docs\b/,
  },
  {
    builder: 'VuePress',
    names: ['package.json'],
    folders: [''],
    says: /\bvuepress (?:dev|build) (?:\.\/)?docs\b/,
  },
];

/** The tool that publishes what is in docs/, going by its files. */
export function findSite(root: string): Site | undefined {
  const found = SIGNS.filter((sign) => isPresent(root, sign));
  return found[0] && { builder: found[0].builder, takesWholeRepo: found.some((sign) => sign.takesWholeRepo) };
}

function isPresent(root: string, { names, folders, says }: Sign): boolean {
  const isNamed = nameMatcher(names);
  return folders.some((folder) =>
    listFolder(join(root, folder))
      .filter(({ name }) => isNamed(name))
      .some(({ name }) => !says || says.test(attempt(() => readText(root, join(folder, name)))?.text ?? '')),
  );
}
