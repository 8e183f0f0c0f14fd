# Packing the built module, and installing the package.

# Writes EpiPS.<version>.nupkg into the folder.
function New-ModulePackage([string] $Root, [string] $Folder) {
    [string] $stage = "$Root/artifacts/stage/EpiPS"
    $stage, $Folder | Where-Object { Test-Path -LiteralPath $_ } | ForEach-Object { Remove-Item -LiteralPath $_ -Recurse }
    $null = New-Item -ItemType Directory $stage, $Folder
    Get-ChildItem -LiteralPath "$Root/module" | Where-Object Name -NE views | Copy-Item -Destination $stage -Recurse
    Copy-Item -LiteralPath "$Root/LICENSE", "$Root/THIRD-PARTY-NOTICES.md" -Destination $stage

    # Packing loads the module's assemblies, which would then be locked for as long as this process lives.
    Invoke-Script "$Root/build/Compress-Module.ps1" -Path $stage -Destination $Folder
}

# For the current user, or else into the given folder of modules.
function Install-ModulePackage([string] $Folder, [string] $Destination) {
    [string] $repository = "EpiPS-$([guid]::NewGuid())"
    Register-PSResourceRepository -Name $repository -Uri $Folder -Trusted
    try {
        if ($Destination) { Save-PSResource -Name EpiPS -Repository $repository -Path (New-Item -ItemType Directory -Force $Destination) -Quiet }
        else { Install-PSResource -Name EpiPS -Repository $repository -Scope CurrentUser -Reinstall -Quiet }
    }
    finally { Unregister-PSResourceRepository -Name $repository }
}
