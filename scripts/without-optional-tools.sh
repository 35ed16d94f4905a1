#!/usr/bin/env bash
# Runs a command with no JDK, Emacs, Graphviz, LaTeX or Node on the PATH.
set -euo pipefail
shopt -s nullglob

# These share their folders with make and the C compiler, so the new PATH is a folder of links to all the rest.
links=$(mktemp -d)
trap 'rm -rf "$links"' EXIT
IFS=: read -ra folders <<<"$PATH"
for folder in "${folders[@]}"; do
  [[ $folder == /* ]] || continue
  programs=()
  for program in "$folder"/*; do
    case ${program##*/} in
      java* | emacs* | dot | *latex | node | npm | npx) ;;
      *) [[ -L $links/${program##*/} ]] || programs+=("$program") ;;
    esac
  done
  if ((${#programs[@]})); then ln -s "${programs[@]}" "$links"; fi
done

PATH=$links "$@"
