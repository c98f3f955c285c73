# loghooks:start
# `loghooks install` wrote these lines, and `loghooks uninstall` removes them.
loghooks_run() (
{run}
)

# The hook that was here before keeps its name and depth, so that paths built from $0 still work.
loghooks_earlier() {
  case $0 in */*) loghooks_file=${0%/*} ;; *) loghooks_file=. ;; esac
  loghooks_file=$loghooks_file/../{keptFolder}/{slot}
  if [ -x "$loghooks_file" ] && [ -z "${LOGHOOKS_PROBE-}" ]; then "$loghooks_file" "$@"; fi
}

{calls}
# loghooks:end
