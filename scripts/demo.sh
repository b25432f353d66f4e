#!/usr/bin/env bash
# Two robots visit a simulated room, and a server finds what changed between their visits.
# usage: demo.sh BIN_DIR OUT_DIR
set -euo pipefail

if (($# != 2)); then
  echo "usage: demo.sh BIN_DIR OUT_DIR" >&2
  exit 2
fi
PATH=$(realpath "$1"):$PATH
out=$2

# Shows a command as a user would type it, then runs it.
step() {
  printf '\n$ %s\n' "$*"
  "$@"
}

mkdir -p "$out"
rm -rf "${out:?}"/{room,store,result}
step revisit simulate room --seed 1 --out "$out/room"

printf '\n$ revisit-server --data %s &\n' "$out/store"
exec 3< <(exec revisit-server --data "$out/store" --listen 127.0.0.1:0 2>"$out/server.log")
server=$!
trap 'kill "$server" 2>/dev/null && wait "$server"' EXIT
if ! read -r _ address <&3; then
  cat "$out/server.log" >&2
  exit 1
fi
export REVISIT_SERVER=${address#grpc=}

step revisit upload office "$out/room/before" --session monday --robot scout-1
step revisit upload office "$out/room/after" --session tuesday --robot scout-2
step revisit detect office monday tuesday --out "$out/result"
