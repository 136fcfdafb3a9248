#!/bin/sh
# tests/slurm/cluster.sh COMMAND...
# Runs a command beside a real one-node SLURM, then stops the daemons that it started. They listen
# on loopback, keep their state in a temporary folder, and use no cgroups.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
set -eu

state=$(mktemp -d)
daemons=
stop() {
    scancel --me 2>/dev/null || true
    for _ in $(seq 20); do [ -n "$(squeue -h 2>/dev/null)" ] && sleep 1 || break; done
    [ -z "$daemons" ] || kill $daemons 2>/dev/null || true
    wait
    rm -rf "$state"
}
trap stop EXIT
trap 'exit 1' INT TERM

free_port() {
    python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

host=$(hostname -s)
chmod 755 "$state"
mkdir "$state/controller" "$state/node"
export SLURM_CONF="$state/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=blocktau
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=16000
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF

# Snakemake's plugin unsets SLURM_CONF inside a job, and srun would then look for a controller in
# DNS. These shims put the variable back, and run the real commands.
mkdir "$state/bin"
for command in sbatch srun squeue scancel scontrol sinfo sacct; do
    printf '#!/bin/sh\nSLURM_CONF="%s" exec %s "$@"\n' "$SLURM_CONF" "$(command -v "$command")" >"$state/bin/$command"
    chmod +x "$state/bin/$command"
done
PATH=$state/bin:$PATH

(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --seed-file="$state/munged.seed" >"$state/munged.log" 2>&1 &
daemons=$!
for _ in $(seq 50); do [ -S "$state/munge.socket" ] || sleep 0.1; done
slurmctld -D >"$state/slurmctld.log" 2>&1 &
daemons="$! $daemons"
slurmd -D >"$state/slurmd.log" 2>&1 &
daemons="$! $daemons"

tries=30
until [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; do
    if [ $((tries -= 1)) -eq 0 ]; then
        echo "The SLURM daemons did not start:" >&2
        tail -n 20 "$state"/*.log >&2
        exit 1
    fi
    sleep 1
done
BLOCKTAU_TEST_CLUSTER=$state "$@"
