#!/bin/sh
# Runs one loghooks hook: run.sh <hook> [arguments], or the MCP server: run.sh mcp. Written by `loghooks install`.
hook=$1
shift
[ "${LOGHOOKS-}" != 0 ] || [ "$hook" = mcp ] || exit 0
# A commit that loghooks makes needs none of its hooks, but a push that another hook makes from it is gated.
[ -z "${LOGHOOKS_OWN_COMMIT-}" ] || [ "$hook" = pre-push ] || exit 0
# Agents come through a git alias, whose variables would tie every git command to this worktree.
case $hook in agent | mcp) [ ! -e .git ] || unset GIT_DIR GIT_WORK_TREE GIT_PREFIX ;; esac

if [ -z "${GIT_DIR-}" ] && [ -f .git/HEAD ]; then
  git_dir=.git
  common_dir=.git
else
  dirs=$(git rev-parse --git-dir --git-common-dir) || exit
  git_dir=${dirs%%'
'*}
  common_dir=${dirs#*'
'}
fi

# A config may move a log's folder at any time. This adds to $folders how each value of such a key begins, as a
# pathspec. It may match too much, which only starts Node; a value that it cannot read matches everything.
read_folders() {
  [ -f "$1" ] || return 0
  is_ours=$2
  while read -r line || [ -n "$line" ]; do
    case $line in \"loghooks\":\ \"*) ;; *'"loghooks"'*) is_ours=yes ;; esac
    [ -n "$is_ours" ] || continue
    for key in {folderKeys}; do
      rest=" $line"
      while case $rest in *[!A-Za-z]"$key"[!A-Za-z]*) ;; *) false ;; esac; do
        rest=${rest#*[!A-Za-z]"$key"}
        case ${rest%%[!\"\'[:space:]:]*} in *:*) ;; *) continue ;; esac
        value=${rest#"${rest%%[!\"\'[:space:]:]*}"}
        value=${value%%[!A-Za-z0-9._/-]*}
        case $value in /* | *..*) value= ;; esac
        folders="$folders $value*"
      done
    done
  done <"$1"
}

logs_are_same() (
  set -f
  folders=
  read_folders package.json ''
  for config in {configs} "$common_dir/loghooks/{savedConfig}"; do
    read_folders "$config" yes
  done
  {conditions}
  GIT_LITERAL_PATHSPECS=0 GIT_NOGLOB_PATHSPECS=0 GIT_GLOB_PATHSPECS=0 \
    git diff --quiet --no-ext-diff --no-renames "$@" -- \
    '.loghooksrc*' {pathspecs} $folders
)

# Node starts only when there is something to do. `loghooks doctor` sets LOGHOOKS_PROBE to go all the way.
if [ -z "${LOGHOOKS_PROBE-}" ]; then
  case $hook in
    pre-commit)
      logs_are_same --cached && exit 0
      ;;
    post-commit)
      for mark in rebase-merge rebase-apply MERGE_HEAD; do
        [ ! -e "$git_dir/$mark" ] || exit 0
      done
      if [ -e "$git_dir/CHERRY_PICK_HEAD" ]; then logs_are_same HEAD^ HEAD 2>/dev/null && exit 0; fi
      ;;
    post-rewrite)
      # An amend in mid-rebase may yet be aborted. The rebase's own event follows if it is not.
      if [ "${1-}" = amend ] && { [ -d "$git_dir/rebase-merge" ] || [ -d "$git_dir/rebase-apply" ]; }; then exit 0; fi
      ;;
  esac
fi

# A check that cannot run fails. A hook after a commit never does.
cannot_run() {
  echo "loghooks: $hook could not run: $1" >&2
  if [ "$hook" = mcp ]; then echo "$2" >&2 && exit 2; fi
  echo "$2 To go on without loghooks, put LOGHOOKS=0 before the git command." >&2
  case $hook in pre-*) exit 2 ;; *) exit 0 ;; esac
}

state=$common_dir/loghooks
package_dir={packageDir}
vendored=
for tarball in .loghooks/loghooks-*.tgz; do [ ! -f "$tarball" ] || vendored=.loghooks/run.cjs; done
for program in "$package_dir/node_modules/loghooks/dist/loghooks.cjs" node_modules/loghooks/dist/loghooks.cjs \
  "$vendored" "$state/runtime/loghooks.cjs" ""; do
  [ ! -f "$program" ] || break
done
[ -n "$program" ] || command -v loghooks >/dev/null 2>&1 ||
  cannot_run "loghooks is not installed in this clone." "Install the project's packages, or ask your team for its copy of loghooks and run that copy's \`install\` command."

{findNode}
[ -n "$node" ] || cannot_run "Node.js was not found." "Install Node.js 20 or later."

export LOGHOOKS_GIT_DIR="$git_dir" LOGHOOKS_COMMON_DIR="$common_dir"
if [ -n "$program" ] && [ "$hook" = post-commit ]; then
  # Git reads the new commit, and the first megabyte of its files, while Node starts.
  query='{newestCommit}'
  {
    git $query
    printf '\000\nblobs\n'
    git diff-tree -r --no-commit-id --no-renames HEAD -- | while read -r old_mode new_mode old new _; do
      case $old_mode in :100*) echo "$old" ;; esac
      case $new_mode in 100*) echo "$new" ;; esac
    done | git cat-file --batch | head -c 1000000
  } 2>/dev/null | LOGHOOKS_INPUT="$query, blobs" "$node" "$program" hook "$hook"
  exit
fi
if [ "$hook" = mcp ]; then set -- mcp "$@"; else set -- hook "$hook" "$@"; fi
[ -z "$program" ] || exec "$node" "$program" "$@"
case $node in */*) PATH=${node%/*}:$PATH ;; esac
exec loghooks "$@"
