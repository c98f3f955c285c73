#!/bin/sh
# Runs the copy of loghooks that `loghooks install` keeps in this folder, or the one that the project has committed.
state=${0%/*}
{findNode}
if [ -z "$node" ]; then
  echo "loghooks: Node.js was not found. Install Node.js 20 or later." >&2
  exit 2
fi
root=$state/../..
if [ "$root/.git" -ef "$state/.." ] && [ -f "$root/.loghooks/run.cjs" ]; then
  for tarball in "$root"/.loghooks/loghooks-*.tgz; do
    [ ! -f "$tarball" ] || exec "$node" "$root/.loghooks/run.cjs" "$@"
  done
fi
exec "$node" "$state/runtime/loghooks.cjs" "$@"
