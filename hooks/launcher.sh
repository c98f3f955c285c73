#!/bin/sh
# Runs the copy of loghooks that `loghooks install` keeps in this folder.
state=${0%/*}
{findNode}
if [ -z "$node" ]; then
  echo "loghooks: Node.js was not found. Install Node.js 20 or later." >&2
  exit 2
fi
exec "$node" "$state/runtime/loghooks.cjs" "$@"
