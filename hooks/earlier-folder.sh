# husky turns off the hooks that this clone had. These lines find their folder, so that they still run.
loghooks_folder=$(git config --type=path loghooks.earlierHooksPath || echo -)
[ "$loghooks_folder" != - ] || loghooks_folder=$(git config --global --includes --type=path core.hooksPath ||
  echo "$(git rev-parse --git-common-dir)/hooks")
