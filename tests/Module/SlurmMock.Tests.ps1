# What a small real Slurm cannot be made to do. The mock's sbatch runs each task at once, and then treats its results as told.
Describe 'Work on a Slurm site' -Skip:$IsWindows {
    BeforeAll {
        . "$PSScriptRoot/ClusterSetup.ps1"
        $WarningPreference = 'SilentlyContinue'
        $mock = @{
            scontrol = 'echo "MaxArraySize = 1001"'
            scancel  = 'echo "$*" >> "$SITE/cancelled"'
            squeue   = 'case " $* " in *" --clusters=far "*) where=far;; *) where=;; esac; [ "$where" = "$SBATCH_CLUSTERS" ] && cat "$SITE/queue"; true'
            sbatch   = @'
echo >> "$SITE/calls"
job=$(wc -l < "$SITE/calls" | tr -d ' ')
if [ "$job" -le "${REFUSALS:-0}" ]; then echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; fi
while [ "${1#--}" != "$1" ]; do case $1 in --array=*) last=${1##*-};; esac; shift; done
if [ -n "$ONE_PIECE" ]; then awk 'NR > 3 { split($0, ends, "-"); $0 = ends[1] "-" ends[1] } 1' "$2/$3" > "$SITE/plan" && mv "$SITE/plan" "$2/$3"; fi
for task in $(seq 0 "$last"); do
    echo "${job}_$task|${STATE:-COMPLETED}|None" >> "$SITE/queue"
    (sleep "${DELAY:-0}"; SLURM_ARRAY_TASK_ID=$task sh "$@") > /dev/null 2>&1 &
done
[ -n "$DELAY" ] || wait
echo "$job${SBATCH_CLUSTERS:+;$SBATCH_CLUSTERS}"
'@
            pwsh     = 'echo "$XDG_CACHE_HOME" >> "$SITE/caches"; exec ' + ((Get-PwshCommand | Select-Object -SkipLast 4).ForEach({ "'$_'" }) -join ' ') + ' "$@"'
        }
        $bin = New-Item -ItemType Directory "$TestDrive/bin"
        $mock.Keys.ForEach({ Set-Content "$bin/$_" "#!/bin/sh`n$($mock[$_])"; chmod +x "$bin/$_" })

        # Three runs through the mock must be this machine's. Gives the folder of the mock's notes.
        function Invoke-OnSite($Variables, $Options = @{ TaskCount = 1 }) {
            $site = New-Item -ItemType Directory "$TestDrive/$([guid]::NewGuid())"
            $Variables += @{ SITE = "$site"; PATH = "${bin}:$env:PATH" }
            $before = $Variables.Keys.ForEach({ @{ Name = $_; Value = [Environment]::GetEnvironmentVariable($_) } })
            $Variables.Keys.ForEach({ Set-Item "Env:$_" $Variables[$_] })
            try {
                $slurm = New-EpiSlurmOption "$site/work" -PollInterval 00:00:01 -RetryCount 0 -PowerShellPath "$bin/pwsh" @Options
                $Model | Invoke-SirSimulation -Runs 3 -Seed 1 -Slurm $slurm -TimeLimit 00:01:00 | Get-Json | Should -Be ($Model | Invoke-SirSimulation -Runs 3 -Seed 1 | Get-Json)
            }
            finally { $before.ForEach({ Set-Item "Env:$($_.Name)" $_.Value }) }
            $site
        }
    }

    It 'spends no retry on a task that timed out after saving results' {
        Get-Content "$(Invoke-OnSite @{ ONE_PIECE = 1; STATE = 'TIMEOUT' })/calls" | Should -HaveCount 3
    }

    It 'waits while the user''s share of the queue is full' {
        Get-Content "$(Invoke-OnSite @{ REFUSALS = 4 })/calls" | Should -HaveCount 5
    }

    It 'follows and cancels its jobs on the cluster that took them' {
        $site = Invoke-OnSite @{ SBATCH_CLUSTERS = 'far'; STATE = 'RUNNING'; DELAY = 2.5 }
        Get-Content "$site/calls" | Should -HaveCount 1
        Get-Content "$site/cancelled" | Should -Match '--clusters=far'
    }

    It 'waits for the results of a completed task, which a network file system may show late' {
        Get-Content "$(Invoke-OnSite @{ DELAY = 3 })/calls" | Should -HaveCount 1
    }

    It 'gives each worker a start-up cache of its own' {
        Get-Content "$(Invoke-OnSite @{} @{ TaskCount = 2 })/caches" | Where-Object { $_ } | Sort-Object -Unique | Should -HaveCount 2
    }
}
