#!/usr/bin/env bash
# Fuzzes the named parsers, or all, for FUZZ_SECONDS each. Findings are kept in FOLDER/findings.
# usage: fuzz.sh FOLDER [PARSER...]
set -euo pipefail

folder=$1
shift
cmake -S tests/fuzz -B "$folder" -G Ninja -DCMAKE_CXX_COMPILER=clang++ --log-level=WARNING
cmake --build "$folder"

parsers=("$@")
(($#)) || mapfile -t parsers < <("$folder/fuzz")
status=0
for parser in "${parsers[@]}"; do
  mkdir -p "$folder/corpus/$parser" "$folder/findings"
  # No input is over 8 kB, so a large allocation means that a header was believed. The limit leaves
  # room for the largest window that zstd accepts.
  if REVISIT_PARSER=$parser "$folder/fuzz" -max_total_time="${FUZZ_SECONDS:-120}" -max_len=8192 \
    -malloc_limit_mb=160 -timeout=20 -artifact_prefix="$folder/findings/$parser-" \
    "$folder/corpus/$parser" 2>"$folder/$parser.log"; then
    echo "$parser: $(tail -n 1 "$folder/$parser.log")"
  else
    echo "$parser: FAILED, see $folder/$parser.log"
    status=1
  fi
done
exit $status
