# GUI clients often have no Node on PATH: then try the one that ran the install, and the usual places.
node=node
if ! command -v node >/dev/null 2>&1; then
  remembered=
  [ ! -f "$state/node" ] || read -r remembered <"$state/node"
  for node in "$remembered" /opt/homebrew/bin/node /usr/local/bin/node /usr/bin/node \
    "/c/Program Files/nodejs/node.exe" \
    "${VOLTA_HOME:-${HOME-}/.volta}/bin/node" \
    "${NVM_DIR:-${HOME-}/.nvm}"/versions/node/v[2-9][0-9].*/bin/node \
    "${FNM_DIR:-${HOME-}/.local/share/fnm}"/node-versions/v[2-9][0-9].*/installation/bin/node \
    "${HOME-}"/.asdf/installs/nodejs/[2-9][0-9].*/bin/node \
    "${HOME-}"/.local/share/mise/installs/node/[2-9][0-9].*/bin/node ""; do
    [ ! -x "$node" ] || break
  done
fi
