# husky's own folder is ignored by git, so a new worktree would run no hooks. This copies it there.
if [ -d {folder} ] && [ ! -d {folder}/_ ]; then cp -R "$(dirname "$0")/_" {folder}/_ || :; fi
