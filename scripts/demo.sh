#!/usr/bin/env bash
# Four robots, one of them miscalibrated, each see parts of a simulated warehouse while things in it
# change. A server makes one history and one map of that. On a terminal it then keeps serving.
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
rm -rf "${out:?}"/{fleet,store,result}
step revisit simulate-fleet --visits 12 --robots 4 --changes 12 --seed 3 --out "$out/fleet" | tee "$out/visits.txt"

printf '\n$ revisit-server --data %s --http 127.0.0.1:0 &\n' "$out/store"
exec 3< <(exec revisit-server --data "$out/store" --listen 127.0.0.1:0 --http 127.0.0.1:0 2>"$out/server.log")
server=$!
trap 'kill "$server" 2>/dev/null && wait "$server"' EXIT
if ! read -r _ grpc http <&3; then
  cat "$out/server.log" >&2
  exit 1
fi
export REVISIT_SERVER=${grpc#grpc=}

# They arrive robot by robot, and so out of order.
echo
while read -r visit robot time; do
  upload=(revisit upload depot "$out/fleet/$visit" --robot "$robot" --time "$time")
  echo "\$ ${upload[*]}"
  "${upload[@]}" >"$out/upload.log" 2>&1 || { cat "$out/upload.log" >&2 && exit 1; }
done < <(grep '^visit-' "$out/visits.txt" | sort -s -r -k 2,2)

step revisit changes depot
step revisit sessions depot
step revisit change acknowledge depot 1 --note "as planned"
step revisit map depot --out "$out/result/depot.yaml"
step revisit detect depot visit-01 visit-09 --out "$out/result"

if [[ -t 0 && -t 1 ]]; then
  printf '\nSee it at http://%s/#site=depot\nPress Enter to stop the server.\n' "${http#http=}"
  read -r _
fi
