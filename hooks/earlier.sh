# Runs the hook that was here before loghooks: loghooks_earlier <file> <hook> [arguments].
loghooks_earlier() {
  [ -z "${LOGHOOKS_PROBE-}" ] || return 0
  loghooks_file=$1
  loghooks_hook=$2
  shift 2
  # git-lfs adds its own pre-push hook only where there is none, so this hook must do the upload.
  if [ "$loghooks_hook" = pre-push ] && command -v git-lfs >/dev/null 2>&1 &&
    [ -d "$(git rev-parse --git-common-dir)/lfs/objects" ] && ! grep -qs 'git.lfs' "$loghooks_file"; then
    loghooks_replay | git lfs pre-push "$@" || return
  fi
  [ -x "$loghooks_file" ] || return 0
  case $loghooks_hook in
    pre-push | post-rewrite) loghooks_replay | "$loghooks_file" "$@" ;;
    *) "$loghooks_file" "$@" ;;
  esac
}
