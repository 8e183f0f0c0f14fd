namespace EpiPS.Plotting;

/// <summary>The style sheet and the script of every report.</summary>
internal static class ReportAssets
{
    public const string Style = $$"""
        body { margin: 0; background: #fff; color: #222; font: 15px/1.5 {{Lettering.Fonts}}; }
        main { max-width: 800px; margin: 0 auto; padding: 24px 16px 64px; overflow-wrap: break-word; }
        h1 { font-size: 28px; line-height: 1.2; }
        h2 { margin: 40px 0 12px; padding-bottom: 4px; border-bottom: 1px solid #ddd; font-size: 20px; break-after: avoid; }
        #finding { padding: 4px 18px; border-left: 4px solid #0072b2; background: #f1f7fb; font-size: 16px; }
        #warnings { padding: 12px 18px 12px 36px; border-left: 4px solid #e69f00; background: #fdf6e6; }
        figure { margin: 20px 0; break-inside: avoid; overflow-x: auto; }
        figure:not(.player) svg { min-width: 600px; }
        svg { display: block; width: 100%; height: auto; }
        .scroll { overflow-x: auto; }
        table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
        caption { padding: 6px 8px; font-weight: bold; text-align: left; }
        th, td { padding: 5px 8px; border-bottom: 1px solid #e8e8e8; text-align: right; vertical-align: top; }
        th { font-weight: normal; }
        .scroll td, time { white-space: nowrap; }
        tr { break-inside: avoid; }
        th:first-child { text-align: left; }
        thead th { border-bottom-color: #aaa; color: #5a5a5a; }
        .settings { table-layout: fixed; }
        .settings th { width: 30%; color: #5a5a5a; }
        .settings td { text-align: left; }
        .controls { display: flex; gap: 12px; align-items: center; padding: 0 16px; }
        .controls button { width: 72px; padding: 4px; font: inherit; }
        .controls input { flex: 1; min-width: 0; accent-color: #0072b2; }
        .controls output { min-width: 96px; font-variant-numeric: tabular-nums; }
        .states { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 8px 0; padding: 0 16px; list-style: none; font-size: 14px; }
        .states li::before { content: ""; display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 50%; background: var(--color); }
        @media print {
          body { font-size: 12px; print-color-adjust: exact; }
          main { max-width: none; padding: 0; }
          table { font-size: 11px; }
          figure, .scroll { overflow: visible; }
          figure svg { max-height: 75vh; }
          .controls button, .controls input { display: none; }
        }
        """;

    /// <summary>
    /// Reads what <see cref="OutbreakPlayer"/> writes. It sets text only through textContent, so ids stay text.
    /// </summary>
    public const string Script = """
        for (const player of document.querySelectorAll('.player')) {
          const { ids, states, colors, frames, moves } = JSON.parse(player.dataset.outbreak);
          const [svg, button, slider, clock, key] = ['svg', 'button', 'input', 'output', '.states'].map(name => player.querySelector(name));
          const people = [...svg.querySelectorAll('circle')];
          const counts = colors.map(color => {
            const item = key.appendChild(document.createElement('li'));
            item.style.setProperty('--color', color);
            return item;
          });
          const infections = svg.insertBefore(document.createElementNS(svg.namespaceURI, 'path'), people[0]);
          infections.setAttribute('stroke', '#222');
          infections.setAttribute('stroke-opacity', 0.7);
          infections.setAttribute('stroke-width', 1.3);
          const at = node => `${people[node].getAttribute('cx')} ${people[node].getAttribute('cy')}`;

          function show() {
            const frame = slider.valueAsNumber, now = ids.map(() => 0), infectors = new Map();
            for (const [, node, state, source] of moves.filter(move => move[0] <= frame)) {
              now[node] = state;
              if (source >= 0) infectors.set(node, source);
            }
            people.forEach((circle, node) => {
              circle.setAttribute('fill', colors[now[node]]);
              circle.firstElementChild.textContent = `${ids[node]}: ${states[now[node]]}`;
            });
            infections.setAttribute('d', [...infectors].map(([node, source]) => `M${at(source)} ${at(node)}`).join(''));
            counts.forEach((item, state) => item.textContent = `${states[state]}: ${now.filter(other => other === state).length}`);
            clock.textContent = frames[frame];
            slider.setAttribute('aria-valuetext', frames[frame]);
          }

          let timer = null;
          function pause() {
            clearInterval(timer);
            timer = null;
            button.textContent = 'Play';
          }

          function play() {
            if (slider.value === slider.max) slider.value = 0;
            button.textContent = 'Pause';
            timer = setInterval(() => {
              slider.stepUp();
              show();
              if (slider.value === slider.max) pause();
            }, 60);
          }

          button.addEventListener('click', () => timer === null ? play() : pause());
          slider.addEventListener('input', () => { pause(); show(); });
          show();
        }
        """;
}
