#!/usr/bin/env bash
# Runs a command beside a private one-node Slurm on loopback, and stops that again: scripts/slurm.sh COMMAND...
# Needs slurmctld, slurmd, slurm-client and munge. It touches no other Slurm or munge on the machine.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
  echo "slurm.sh: $1" >&2
  exit 1
}

(($# > 0)) || fail "name a command, as in: scripts/slurm.sh sinfo"
((EUID == 0)) || fail "slurmd needs root to start tasks"
for program in munged slurmctld slurmd sinfo node; do
  command -v "$program" >/dev/null || fail "$program is missing; Debian has it in munge, slurmctld, slurmd or slurm-client"
done

# A socket's path must be short, so this does not follow TMPDIR.
folder=$(mktemp -d /tmp/wasmodels-slurm.XXXXXX)
daemons=()
export SLURM_CONF=$folder/slurm.conf

stop() {
  if ((${#daemons[@]} == 3)); then
    timeout 10 scancel --partition=main 2>/dev/null || true
    for _ in {1..100}; do
      [[ -n $(timeout 5 squeue --noheader 2>/dev/null) ]] || break
      sleep 0.1
    done
  fi
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$folder"
}
trap stop EXIT
trap 'exit 1' INT TERM HUP

await() {
  for _ in {1..300}; do
    "$@" && return
    sleep 0.1
  done
  tail -n 20 "$folder"/*.log >&2
  fail "Slurm has not started; its logs are above"
}

node_is_idle() {
  [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]
}

read -r controller_port node_port < <(node -e '
  const servers = [0, 1].map(() => require("node:net").createServer().listen(0, "127.0.0.1"));
  Promise.all(servers.map((server) => require("node:events").once(server, "listening"))).then(() => {
    console.log(servers.map((server) => server.address().port).join(" "));
    servers.forEach((server) => server.close());
  });')

chmod 755 "$folder"
mkdir "$folder/state" "$folder/spool"
install -m 600 <(head -c 128 /dev/urandom) "$folder/munge.key"
cat >"$SLURM_CONF" <<CONF
ClusterName=wasmodels
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$folder/munge.socket,cred_expire=10
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=65536
PartitionName=main Nodes=node Default=YES State=UP
CONF

munged --foreground --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
  --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" >"$folder/munged.log" 2>&1 &
daemons+=($!)
await test -S "$folder/munge.socket"
slurmctld -D >"$folder/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N node >"$folder/slurmd.log" 2>&1 &
daemons+=($!)
await node_is_idle

"$@"
