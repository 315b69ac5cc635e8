# shellcheck shell=bash
# What the trials on a scheduler and across a network share. Source it after common.sh.

# shellcheck disable=SC2034 # for the scripts that source this
solver=$(readlink -m -- "${BURBLE:-${build_dir:?}/burble}")

# Takes the purpose of the packages to install, and the command's arguments.
prepare_trial() {
    if (($# > 1)); then
        print_usage
        [[ $2 == -h || $2 == --help ]] || exit 2
        exit
    fi
    ((EUID == 0)) || refuse "this needs root, to make namespaces"
    require_packages build "$1"
    if [[ -z ${BURBLE:-} ]]; then configure && build burble; fi
}

enter_trial_directory() {
    local settings
    mapfile -t settings < <(grep '^[A-Z]' "${root:?}/tests/mpi.env")
    export "${settings[@]}"
    unset OMPI_MCA_odls_base_sigkill_timeout # the ranks get the time that they would on a cluster
    trial_directory=$(mktemp -d)
    cd -- "$trial_directory" || exit
}

leave_trial_directory() {
    cd / && rm -r -- "$trial_directory"
    say "Passed"
}

fail() {
    say "FAILED: $*. The files are in $trial_directory"
    exit 1
}

# Takes what is awaited, and a command that succeeds once it has come.
wait_until() {
    local deadline=$((SECONDS + 180))
    until "${@:2}"; do
        ((SECONDS < deadline)) || fail "still waiting for $1"
        sleep 0.2
    done
}

steps_in() {
    if [[ -f $1/history.csv ]]; then echo $(($(wc -l <"$1/history.csv") - 1)); else echo 0; fi
}

require_same_history() {
    (($(steps_in "$1") > 0)) || fail "$1 has no steps"
    cmp -- "$1/history.csv" "$2/history.csv" || fail "the histories of $1 and $2 differ"
    say "the histories of $1 and $2 are the same, bit for bit, over $(steps_in "$1") steps"
}
