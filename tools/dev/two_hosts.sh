# shellcheck shell=bash
# Two hosts on this machine: network namespaces, each with a host name of its own, joined by one
# link and to nothing else. Source it after trials.sh.

near=burble-$$-1 far=burble-$$-2
subnet=198.51.100

kill_host() {
    ip netns pids "$1" | xargs --no-run-if-empty kill -s KILL 2>/dev/null || true
}

host_is_idle() {
    [[ -z $(ip netns pids "$1") ]]
}

remove_hosts() {
    local host
    for host in "$near" "$far"; do kill_host "$host" && ip netns delete "$host"; done
}

create_hosts() {
    local host
    trap remove_hosts EXIT
    ip netns add "$near"
    ip netns add "$far"
    ip link add wire netns "$near" type veth peer name wire netns "$far"
    for host in "$near" "$far"; do
        ip -n "$host" address add "$subnet.${host##*-}/24" dev wire
        ip -n "$host" link set lo up
        ip -n "$host" link set wire up
    done
    # In place of ssh.
    cat >remote-shell <<END
#!/bin/bash
name=burble-$$-\${1##*.}
shift
exec ip netns exec "\$name" unshare --uts sh -c "hostname \$name; \$*"
END
    chmod +x remote-shell
}

# Runs a command with a rank on each host, and MPI over TCP.
across_hosts() {
    # shellcheck disable=SC2016 # the inner shell expands these
    OMPI_MCA_plm=rsh OMPI_MCA_plm_rsh_agent=$PWD/remote-shell OMPI_MCA_btl=self,tcp \
        OMPI_MCA_btl_tcp_if_include=$subnet.0/24 OMPI_MCA_oob_tcp_if_include=$subnet.0/24 \
        ip netns exec "$near" unshare --uts sh -c 'hostname "$0"; exec "$@"' "$near" \
        timeout --foreground 600 mpirun --host "$subnet.1,$subnet.2" -np 2 "$@"
}
