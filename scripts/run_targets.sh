#!/usr/bin/env bash
# usage: run_targets.sh MAKE TARGET...
# Makes the targets one after another, also after a failure, and ends with the verdict of each.
set -euo pipefail

make=$1
shift

verdicts=() failed=0
for target in "$@"; do
    echo "== make $target"
    if "$make" "$target"; then
        verdicts+=("ok      make $target")
    else
        verdicts+=("FAILED  make $target")
        failed=$((failed + 1))
    fi
done
printf '%s\n' "${verdicts[@]}"
echo "$(($# - failed)) passed, $failed failed"
((failed == 0))
