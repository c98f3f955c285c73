# husky turns off the hooks that this clone had. They are carried on from where they are.
loghooks_folder=$(git config --type=path loghooks.earlierHooksPath || echo -)
[ "$loghooks_folder" != - ] || loghooks_folder=$(git config --global --includes --type=path core.hooksPath ||
  echo "$(git rev-parse --git-common-dir)/hooks")
