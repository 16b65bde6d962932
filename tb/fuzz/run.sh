#!/bin/sh
# Usage: run.sh [--planted] PROGRAM FOLDER SECONDS [OPTION or SEED_FOLDER...]
#
# Fuzzes one target, with its corpus, log and findings in FOLDER. Exits with 1 if it finds a fault
# or, for a target with a planted one, if it finds none.
set -eu

planted=
if [ "$1" = --planted ]; then
    planted=yes
    shift
fi
program=$1 folder=$2 seconds=$3
shift 3
name=${folder##*/}
case $seconds in
'' | 0* | *[!0-9]*)
    echo "FUZZ_SECONDS=$seconds: give a whole number of seconds, from 1 up" >&2
    exit 2
    ;;
esac

mkdir -p "$folder/corpus" "$folder/findings" "$folder/scratch"
status=0
# Earlier findings are inputs too, so that one stays red until it is fixed.
TMPDIR=$folder/scratch UBSAN_OPTIONS=print_stacktrace=1 "$program" -max_total_time="$seconds" \
    -timeout=20 -report_slow_units=60 -max_len=20000 -print_final_stats=1 \
    -artifact_prefix="$folder/findings/" "$folder/corpus" "$folder/findings" "$@" \
    >"$folder/log" 2>&1 || status=$?
rm -rf "$folder/scratch"
inputs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$folder/log")
finding=$(sed -n 's/.*Test unit written to //p' "$folder/log")
cause=$(grep -a -m1 -e 'ERROR: ' -e 'runtime error: ' "$folder/log" || true)

report() {
    printf '  %-9s %-8s %s\n' "$1" "$name" "$2"
}

if [ "$status" != 0 ] && [ -z "$finding" ]; then
    report BROKEN "the fuzzer ended with status $status; see $folder/log"
    exit 1
elif [ -n "$planted" ] && [ -n "$finding" ]; then
    report caught "after $inputs inputs: $cause"
elif [ -n "$planted" ]; then
    report MISSED "$inputs inputs did not find the planted fault"
    exit 1
elif [ -n "$finding" ]; then
    report FOUND "$cause"
    printf '    log:    %s\n    repeat: %s %s\n' "$folder/log" "$program" "$finding"
    exit 1
else
    report clean "$inputs inputs"
fi
