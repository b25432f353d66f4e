#!/usr/bin/env bash
# Runs clang-tidy on every compiled source of the project, or on those below the given folders.
# usage: tidy.sh BUILD_DIR [FOLDER...]
#
# Nearly all of clang-tidy's time goes into library headers, so the sources of one folder are
# checked as one translation unit. A unit that passed is remembered by its preprocessed text.
set -euo pipefail

cache=${XDG_CACHE_HOME:-$HOME/.cache}/revisit/tidy

# Checks one unit. Its compile flags lie beside it, one on each line.
check_unit() {
  local unit=$1 flags key
  mapfile -t flags <"${unit%.cc}.flags"
  key=$({
    clang-tidy --version
    cat .clang-tidy
    git grep -h NOLINT -- '*.cc' '*.h' || true
    g++ -E -P "${flags[@]}" "$unit" | sed "s|$PWD||g"
  } | sha256sum | cut -d' ' -f1)
  [[ -e $cache/$key ]] && return
  echo "clang-tidy $(basename "$unit" .cc)"
  clang-tidy --quiet --config-file=.clang-tidy --header-filter="^$PWD/.*" "$unit" -- "${flags[@]}" \
    2> >(grep -v 'warnings\? generated' >&2) && touch "$cache/$key"
}

if [[ $1 == --unit ]]; then
  check_unit "$2"
  exit
fi

build_dir=$1
shift
units=$build_dir/tidy
rm -rf "$units"
mkdir -p "$units" "$cache"

# Prints each source and its compile command. The build joins most of them in files of its own.
compiled_sources() {
  local file command source
  jq -r '.[] | .file + "\t" + .command' "$build_dir/compile_commands.json" |
    while IFS=$'\t' read -r file command; do
      if [[ $file == */Unity/* ]]; then
        sed -n 's/^#include "\(.*\)"$/\1/p' "$file"
      else
        echo "$file"
      fi | while read -r source; do printf '%s\t%s\n' "${source#"$PWD"/}" "$command"; done
    done | sort
}
compiled_sources >"$units/sources"

# A source that is missing here would pass unread. The fuzzer is a project of its own.
unread=$(git ls-files '*.cc' ':!tests/fuzz' | grep -vxFf <(cut -f1 "$units/sources") || true)
if [[ $unread ]]; then
  printf 'The build has no compile command for these, so they cannot be checked:\n%s\n' "$unread" >&2
  exit 1
fi

while IFS=$'\t' read -r source command; do
  [[ $source == /* || $source == "$build_dir"/* ]] && continue
  wanted=$(($# == 0))
  for folder in "$@"; do [[ $source == "${folder%/}"/* ]] && wanted=1; done
  ((wanted)) || continue
  # Programs each have a main(), and Highway kernels include themselves: those stand alone.
  if grep -qE '^int main\(|LLVMFuzzerTestOneInput|HWY_TARGET_INCLUDE' "$source"; then
    name=${source%.cc}
  else
    name=$(dirname "$source")
  fi
  unit=$units/${name//\//.}
  echo "#include \"$source\"" >>"$unit.cc"
  # The build's flags, less the compiler, the warnings, and the input and output.
  xargs printf '%s\n' <<<"$command" | sed -e 1d -e '/^-W/d' -e '/^-o$/,$d' >>"$unit.flags"
done <"$units/sources"

find "$units" -name '*.cc' -print0 | sort -z | xargs -0 -r -n1 -P "${JOBS:-$(nproc)}" "$0" --unit
