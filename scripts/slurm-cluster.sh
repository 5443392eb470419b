#!/usr/bin/env bash
# A one-node Slurm cluster on loopback, for the tests. Needs root and Debian's slurmctld, slurmd, slurm-client and munge.
#   eval "$(scripts/slurm-cluster.sh start FOLDER)"   starts it, and sets the variables that the tests look for
#   scripts/slurm-cluster.sh stop FOLDER
set -euo pipefail
[ $# -eq 2 ] || { echo "usage: $0 start|stop FOLDER" >&2; exit 2; }
mkdir -p "$2"
home=$(cd "$2" && pwd)
export SLURM_CONF=$home/slurm.conf

free_port() {
  node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })"
}

launch() {
  local name=$1
  shift
  "$@" >"$home/$name.log" 2>&1 </dev/null &
  echo $! >"$home/$name.process"
}

await() {
  for _ in $(seq 150); do
    if eval "$1" 2>/dev/null; then return 0; fi
    sleep 0.2
  done
  return 1
}

stop() {
  if [ -f "$home/slurmctld.process" ]; then
    timeout 10 scancel --user "$(id -un)" || true
    await '[ -z "$(timeout 5 squeue --noheader)" ]' || true
  fi
  for name in slurmd slurmctld munged; do
    [ -f "$home/$name.process" ] || continue
    pid=$(cat "$home/$name.process")
    # The process id may have gone to another program since.
    if [ "$(cat "/proc/$pid/comm" 2>/dev/null)" = "$name" ]; then
      kill "$pid"
      await "! grep -qs . /proc/$pid/cmdline" || kill -9 "$pid"
    fi
    rm "$home/$name.process"
  done
}

start() {
  local host
  host=$(hostname -s)
  mkdir -p "$home/state" "$home/spool"
  chmod 755 "$home"
  (umask 077 && head -c 1024 /dev/urandom >"$home/munge.key")
  cat >"$SLURM_CONF" <<CONF
ClusterName=carseq
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
SlurmUser=root
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
# Small, so that the tests meet the limit.
MaxArraySize=4
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=$host Default=YES MaxTime=INFINITE State=UP
PartitionName=short Nodes=$host MaxTime=2 State=UP
CONF
  launch munged munged --foreground --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
    --pid-file="$home/munged.pid" --seed-file="$home/munged.seed"
  await '[ -S "$home/munge.socket" ]'
  launch slurmctld slurmctld -D -c -i
  launch slurmd slurmd -D -N "$host"
  if ! await 'timeout 5 sinfo --noheader --format=%T | grep -qx idle'; then
    tail "$home"/*.log >&2
    stop
    exit 1
  fi
  printf 'export SLURM_CONF=%q CARSEQ_TEST_SLURM=1\n' "$SLURM_CONF"
}

PATH=$PATH:/usr/sbin
case $1 in
  start) start ;;
  stop) stop ;;
  *) echo "usage: $0 start|stop FOLDER" >&2; exit 2 ;;
esac
