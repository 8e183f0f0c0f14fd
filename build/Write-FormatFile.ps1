# Expands the short view lists in module/views into a format file.
# A list maps a type name to its columns: 'Property', or 'Property:Width' with an optional ':NumberFormat'. A computed column is
# 'Label:Width = script'. A type whose name is followed by ' list' is shown one property a line, and there a label that ends
# in '?' is shown only if the object has such a property. Text that is too long for its column goes on in the next line.
param([string] $ViewFolder, [string] $Path)

function Read-Column([string] $Column) {
    [string] $layout, [string] $script = $Column.Split(' = ', 2)
    [string] $name, [string] $width, [string] $format = $layout.Split(':', 3)
    @{
        Label  = "<Label>$($name.TrimEnd('?'))</Label>"
        When   = $name.EndsWith('?') ? "<ItemSelectionCondition><PropertyName>$($name.TrimEnd('?'))</PropertyName></ItemSelectionCondition>" : ''
        Layout = ($width ? "<Width>$width</Width>" : '') + ($format ? '<Alignment>Right</Alignment>' : '')
        Value  = $script ? "<ScriptBlock>$([Security.SecurityElement]::Escape($script))</ScriptBlock>" :
            "<PropertyName>$name</PropertyName>" + ($format ? "<FormatString>{0:$format}</FormatString>" : '')
    }
}

function Get-Control([string] $Shape, [hashtable[]] $Columns) {
    if ($Shape -eq 'list') {
        '<ListControl><ListEntries><ListEntry><ListItems>'
        $Columns.ForEach({ "<ListItem>$($_.Label)$($_.When)$($_.Value)</ListItem>" })
        return '</ListItems></ListEntry></ListEntries></ListControl>'
    }
    '<TableControl><TableHeaders>'
    $Columns.ForEach({ "<TableColumnHeader>$($_.Label)$($_.Layout)</TableColumnHeader>" })
    '</TableHeaders><TableRowEntries><TableRowEntry><Wrap/><TableColumnItems>'
    $Columns.ForEach({ "<TableColumnItem>$($_.Value)</TableColumnItem>" })
    '</TableColumnItems></TableRowEntry></TableRowEntries></TableControl>'
}

[string[]] $views = foreach ($file in Get-ChildItem -LiteralPath $ViewFolder -Filter *.psd1 | Sort-Object Name) {
    foreach ($view in (Import-PowerShellDataFile -LiteralPath $file.FullName).GetEnumerator() | Sort-Object Key) {
        [string] $type, [string] $shape = $view.Key.Split(' ')
        "<View><Name>$type</Name><ViewSelectedBy><TypeName>$type</TypeName></ViewSelectedBy>"
        Get-Control $shape @($view.Value | ForEach-Object { Read-Column $_ })
        '</View>'
    }
}
@('<Configuration><ViewDefinitions>'; $views; '</ViewDefinitions></Configuration>') | Set-Content -LiteralPath $Path
