// The tools that projects run over their logs, for tests outside this folder.
export { compile } from '@mdx-js/mdx';
export { format } from 'prettier';
export { default as remarkFrontmatter } from 'remark-frontmatter';
export { default as remarkGfm } from 'remark-gfm';
