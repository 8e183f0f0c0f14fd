# Child processes for the build, the tests and the benchmarks.

# Runs a program with the remaining arguments, and stops if it fails. On Linux and macOS, a wildcard in one expands to file names.
function Invoke-Native([string] $Program) {
    & $Program @args
    if ($LASTEXITCODE -ne 0) { throw "$Program $args ended with exit code $LASTEXITCODE." }
}

# The words that start this same PowerShell on a script file, whether it is installed or a dotnet tool.
function Get-PwshCommand {
    [Environment]::ProcessPath
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
    '-NoLogo', '-NoProfile', '-NonInteractive', '-File'
}

# A loaded assembly can be neither replaced nor unloaded, so whatever imports the module gets a process of its own.
function Invoke-Script([string] $Script) {
    [string] $program, [string[]] $options = Get-PwshCommand
    Invoke-Native $program @options $Script @args
}

# The scripts of a folder whose names contain some text. To find none is an error, so that running nothing cannot pass for success.
function Find-Script([string] $Folder, [string] $Pattern, [string] $Text) {
    [IO.FileInfo[]] $all = Get-ChildItem -LiteralPath $Folder -Filter $Pattern
    [IO.FileInfo[]] $found = $all | Where-Object BaseName -Like "*$Text*"
    if (-not $found) { throw "No name contains '$Text'. Choose from $($all.BaseName -join ', '), or leave it out to run them all." }
    $found
}
