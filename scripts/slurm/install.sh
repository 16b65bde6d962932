#!/usr/bin/env bash
# Installs the `slurm` group of packages. Debian starts a package's service and enables it at boot;
# this undoes both for those that it brings in. One that was there before is left as it is.
set -euo pipefail

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

absent=()
for package in slurmd slurmctld munge; do
    is_installed "$package" || absent+=("$package")
done

disable_new_services() {
    local as_root=()
    (($(id -u) == 0)) || as_root=(sudo)
    for package in "${absent[@]}"; do
        is_installed "$package" || continue
        echo "Stopping and disabling the system's $package service"
        "${as_root[@]}" update-rc.d "$package" disable
        "${as_root[@]}" service "$package" stop >/dev/null
    done
}
trap disable_new_services EXIT

"$(dirname "$0")/../setup.sh" slurm
