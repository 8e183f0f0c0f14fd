@{
    'EpiPS.Execution.SlurmOption list' = 'WorkFolder', 'Partition', 'Account', 'TaskTime', 'Memory', 'CpusPerTask', 'TaskCount', 'RetryCount', 'PollInterval',
        'PowerShellPath', 'ArgumentList = $_.ArgumentList -join " "'
}
