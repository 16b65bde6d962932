#!/usr/bin/env bash
# usage: compile_commands.sh 'COMPILER FLAGS...' SOURCE...
# Prints a compilation database for an editor.
set -euo pipefail

json() {
    local text=${1//\\/\\\\}
    printf '"%s"' "${text//\"/\\\"}"
}

compiler=$1
shift
separator='['
for source in "$@"; do
    printf '%s\n  {"directory": %s, "file": %s, "command": %s}' \
        "$separator" "$(json "$PWD")" "$(json "$source")" "$(json "$compiler -c $source")"
    separator=','
done
printf '\n]\n'
