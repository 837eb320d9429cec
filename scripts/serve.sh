#!/bin/sh
# The second half of `npm start`. It is a shell script because Node 20 cannot replace itself with
# another program, and would stay in memory beside the daemon.
set -eu
croft=$(dirname "$0")/../bin/croft

if [ "$(id -u)" != 0 ] && command -v sudo >/dev/null; then
  echo 'Starting the server with sudo: sandboxes need root.' >&2
  if sudo true; then
    exec sudo env "CROFT_DATA_DIR=${CROFT_DATA_DIR-}" "LANG=${LANG-}" "$croft" serve --stay-on-failure "$@"
  fi
fi
exec "$croft" serve --stay-on-failure "$@"
