# Drives headless Chromium through its DevTools protocol, over a socket on loopback.

$Chromium = @{}

# The browser of this test file, started when a test first needs it. AfterAll must call Stop-Chromium.
function Get-Chromium {
    if ($Chromium.Session) { return $Chromium }
    $folder = Join-Path ([IO.Path]::GetTempPath()) "epips-chromium-$([guid]::NewGuid())"
    $start = [Diagnostics.ProcessStartInfo]::new((Get-TestTool chromium, chromium-browser), [string[]] @(
            '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking'
            '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND', '--window-size=900,900'
            '--remote-debugging-port=0', "--user-data-dir=$folder"
            # Chromium will not start its sandbox as root.
            if (-not $IsWindows -and (id -u) -eq '0') { '--no-sandbox' }
            'about:blank'))
    $start.RedirectStandardError = $true
    Stop-Chromium
    $Chromium.Process, $Chromium.Folder = [Diagnostics.Process]::Start($start), $folder
    $Chromium.Token = [Threading.CancellationTokenSource]::new([timespan]::FromMinutes(5)).Token
    $errors = $Chromium.Process.StandardError.ReadToEndAsync()
    while (($address = @(Get-Content "$folder/DevToolsActivePort" -ErrorAction Ignore)).Count -lt 2) {
        if ($Chromium.Process.WaitForExit(50)) { throw "Chromium did not start: $($errors.Result)" }
        $Chromium.Token.ThrowIfCancellationRequested()
    }

    $Chromium.Socket, $Chromium.Events, $Chromium.Id = [Net.WebSockets.ClientWebSocket]::new(), [Collections.Generic.List[object]]::new(), 0
    $Chromium.Socket.Options.Proxy = $null
    $null = $Chromium.Socket.ConnectAsync("ws://127.0.0.1:$($address[0])$($address[1])", $Chromium.Token).GetAwaiter().GetResult()
    $page = Send-Chromium $Chromium Target.createTarget @{ url = 'about:blank' }
    $Chromium.Session = (Send-Chromium $Chromium Target.attachToTarget @{ targetId = $page.targetId; flatten = $true }).sessionId
    'Page', 'Network', 'Log', 'Runtime' | ForEach-Object { $null = Send-Chromium $Chromium "$_.enable" }
    $Chromium
}

function Stop-Chromium {
    if (-not $Chromium.Process) { return }
    $Chromium.Process.Kill($true)
    $Chromium.Process.WaitForExit()
    Remove-Item -LiteralPath $Chromium.Folder -Recurse -Force -ErrorAction Ignore
    $Chromium.Clear()
}

# The next message. Events are also kept in the browser's Events.
function Receive-Chromium($Browser) {
    $bytes, $buffer = [IO.MemoryStream]::new(), [byte[]]::new(65536)
    do {
        $part = $Browser.Socket.ReceiveAsync([ArraySegment[byte]] $buffer, $Browser.Token).GetAwaiter().GetResult()
        $bytes.Write($buffer, 0, $part.Count)
    } until ($part.EndOfMessage)
    $message = [Text.Encoding]::UTF8.GetString($bytes.ToArray()) | ConvertFrom-Json -AsHashtable
    if ($message.method) { $Browser.Events.Add($message) }
    $message
}

function Send-Chromium($Browser, [string] $Method, [hashtable] $Parameters = @{}) {
    $request = @{ id = ++$Browser.Id; method = $Method; params = $Parameters }
    if ($Browser.Session) { $request.sessionId = $Browser.Session }
    $bytes = [Text.Encoding]::UTF8.GetBytes((ConvertTo-Json $request -Depth 5))
    $null = $Browser.Socket.SendAsync([ArraySegment[byte]] $bytes, [Net.WebSockets.WebSocketMessageType]::Text, $true, $Browser.Token).GetAwaiter().GetResult()
    do { $reply = Receive-Chromium $Browser } until ($reply.id -eq $request.id)
    if ($reply.error) { throw "${Method}: $($reply.error.message)" }
    $reply.result
}

# Loads a file, and forgets the events of the page before.
function Open-Page($Browser, [string] $Path) {
    $null = Invoke-PageScript $Browser '0'
    $Browser.Events.Clear()
    $null = Send-Chromium $Browser Page.navigate @{ url = [uri]::new((Convert-Path $Path), [UriKind]::Absolute).AbsoluteUri }
    while (-not $Browser.Events.Where({ $_.method -eq 'Page.loadEventFired' })) { $null = Receive-Chromium $Browser }
}

function Invoke-PageScript($Browser, [string] $Expression) {
    $reply = Send-Chromium $Browser Runtime.evaluate @{ expression = $Expression; returnByValue = $true; awaitPromise = $true }
    if ($reply.exceptionDetails) { throw $reply.exceptionDetails.exception.description }
    $reply.result.value
}

# Every request after that for the page itself, and every error, refusal and dialog.
function Get-PageTrouble($Browser) {
    $null = Invoke-PageScript $Browser 'new Promise(requestAnimationFrame)'
    $Browser.Events.Where({ $_.method -eq 'Network.requestWillBeSent' }).params.request.url | Select-Object -Skip 1
    $Browser.Events.Where({ $_.method -in 'Log.entryAdded', 'Runtime.exceptionThrown', 'Page.javascriptDialogOpening' }) |
        ForEach-Object { ConvertTo-Json $_.params -Depth 5 -Compress }
}

# The labels that leave their picture or run into another, as the browser sets them.
function Get-ClippedText($Browser) {
    Invoke-PageScript $Browser @'
[...document.querySelectorAll('svg')].flatMap(svg => {
  const page = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll('text')].map(text => ({ text: text.textContent, box: text.getBoundingClientRect() }));
  const outside = ({ box }) => box.left < page.left || box.right > page.right || box.top < page.top || box.bottom > page.bottom;
  const overlap = (one, other) =>
    Math.min(one.right, other.right) - Math.max(one.left, other.left) > 1 && Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 3;
  return labels.filter(label => outside(label) || labels.some(other => other !== label && overlap(label.box, other.box)))
    .map(label => `${svg.firstElementChild.textContent}: ${label.text}`);
})
'@
}
