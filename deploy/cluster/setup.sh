#!/bin/sh
# Makes, in DIR, the certificate and the tokens that all shards, workers and the proxy share.
# usage: setup.sh DIR
set -eu
home=$1
umask 077

revisit-start "$home" --version >/dev/null
cat "$home/public/server.crt" "$home/server.key" >"$home/proxy.pem"

token=$home/public/worker.token
if [ ! -e "$token" ]; then
  revisit-server token revoke --tokens "$home/tokens.json" --name workers 2>/dev/null || true
  revisit-server token add --tokens "$home/tokens.json" --name workers --role worker >"$token.new"
  mv "$token.new" "$token"
fi
