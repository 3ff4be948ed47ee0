namespace Fluidics.Runs;

internal static class ReportStyle
{
    public const string Css = Page + Charts + Tables + Narrow;

    private const string Page = """
        :root { color-scheme: light dark; --page: #fff; --panel: #f3f5f8; --line: #dde3ea; --text: #17212b;
          --dim: #5a6775; --act: #27384a; --state: #1a6fc4; --on-state: #fff; --idle: #e3e8ee; --band: #c9d3df;
          --good: #17743c; --late: #a85c00; --bad: #c2222b; }
        @media screen and (prefers-color-scheme: dark) {
          :root { --page: #12171d; --panel: #1a212a; --line: #2c3641; --text: #e4eaf0; --dim: #97a5b4;
            --act: #c5d2df; --state: #5aa7f0; --on-state: #0b1620; --idle: #2c3641; --band: #435161;
            --good: #5cc888; --late: #f0ad4e; --bad: #ff7b80; } }
        * { box-sizing: border-box; print-color-adjust: exact; }
        body { max-width: 1280px; margin: 0 auto; padding: 22px 28px; background: var(--page); color: var(--text);
          font: 14px/1.45 "Segoe UI", system-ui, sans-serif; }
        h1, h2, li, dd, summary, footer, .facts, .lane > span { overflow-wrap: anywhere; }
        h1 { margin: 0 0 12px; font-size: 24px; line-height: 1.25; }
        h2 { margin: 0 0 6px; font-size: 16px; }
        ul { margin: 0; padding-left: 18px; }
        section { margin-top: 20px; }
        article + article { margin-top: 36px; padding-top: 24px; border-top: 2px solid var(--line); }
        nav { display: flex; flex-wrap: wrap; gap: 6px; margin: 0 0 14px; }
        footer { margin-top: 28px; }
        summary { cursor: pointer; }
        .kind { margin: 0; font-size: 12px; letter-spacing: .06em; text-transform: uppercase; }
        .kind, .facts, .hint, .legend, .when, footer, dt, small, th { color: var(--dim); }
        dt, small, th, footer, .legend, .hint, .when { font-size: 12px; font-weight: 400; }
        .good { --tone: var(--good); } .late { --tone: var(--late); } .bad { --tone: var(--bad); }
        .hint { margin: 0 0 8px; }
        .badge { padding: 2px 10px; border-radius: 11px; background: var(--tone); color: var(--page);
          font-size: 13px; font-weight: 600; text-decoration: none; }
        .outcome, .notice { padding: 10px 14px; border-left: 5px solid var(--tone); border-radius: 0 8px 8px 0;
          background: color-mix(in srgb, var(--tone) 9%, var(--page)); }
        .outcome h2 { margin: 0; color: var(--tone); font-size: 22px; line-height: 1.3; }
        .outcome ul { margin-top: 8px; }
        .facts { margin: 2px 0 0; font-size: 13px; }
        .notice { --tone: var(--late); margin-top: 10px; }
        .notice h2 { margin: 0; font-size: 14px; }
        .tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 8px;
          margin: 10px 0 0; }
        .tiles div { padding: 8px 12px; border-radius: 8px; background: var(--panel); }
        dd { margin: 0; font-size: 18px; font-weight: 600; }
        dd small { display: block; }
        .more > summary { padding: 8px 0; color: var(--state); }

        """;

    // A label that is wider than its mark wraps to a second line, which is hidden. So it is whole or absent.
    private const string Charts = """
        .timeline { --names: 200px; position: relative; border-bottom: 1px solid var(--line); }
        .backdrop { position: absolute; inset: 0 0 0 var(--names);
          background: linear-gradient(to right, var(--line) 1px, transparent 1px) 0 0 / var(--tick) 100%; }
        .backdrop i { position: absolute; top: 0; bottom: 0; }
        .shade { background: var(--panel); }
        .pause { min-width: 2px; background: repeating-linear-gradient(135deg, transparent 0 4px,
          color-mix(in srgb, var(--late) 45%, transparent) 4px 6px); }
        .halt { border-left: 2px solid var(--bad); }
        .lane { position: relative; display: grid; grid-template-columns: var(--names) 1fr; break-inside: avoid; }
        .lane > span { align-self: center; padding-right: 12px; color: var(--dim); font-size: 12px; }
        .lane b { color: var(--text); font-size: 13px; }
        .track { position: relative; align-self: center; height: 20px; }
        .track > i { position: absolute; top: 2px; height: 16px; font-size: 11px; font-style: normal; }
        .fit { position: absolute; inset: 0; display: flex; flex-wrap: wrap; overflow: hidden; }
        .fit::before { content: ""; width: 1px; height: 100%; }
        .fit > span { display: flex; align-items: center; height: 100%; padding: 0 2px; line-height: 14px;
          white-space: pre; }
        .axis { background: var(--page); }
        .axis .track > i { border-left: 1px solid var(--band); color: var(--dim); }
        .clock .track { height: 34px; } .clock .track > i { height: 30px; }
        .bands .track, .liquids .track { height: 28px; }
        .bands .track > i, .liquids .track > i { top: 3px; height: 22px; }
        .band { --fill: var(--idle); min-width: 2px; background: var(--fill); font-weight: 600; }
        .band:nth-child(even) { --fill: var(--band); }
        .band.bad, .band.late { --fill: var(--tone); z-index: 1; color: var(--page); }
        .band .fit > span { flex: 1 0 auto; justify-content: center; padding: 0; }
        .band .cover > span { padding: 0 2px; background: var(--fill); }
        .wait { min-width: 2px; border-radius: 2px; background: var(--band); }
        .wait.bad, .wait.late { z-index: 1; min-width: 4px; background: var(--tone); color: var(--page); }
        .device, .liquids { border-top: 1px solid var(--line); }
        .liquid > span { display: flex; align-items: baseline; gap: 6px; color: var(--text); }
        .liquid .track { height: 18px;
          background: linear-gradient(var(--line), var(--line)) 0 9px / 100% 1px no-repeat; }
        .liquid:hover { background: color-mix(in srgb, var(--liquid) 12%, transparent); }
        .name { flex: 1 1 auto; }
        .liquid small { text-align: right; }
        .swatch { flex: none; display: inline-block; width: 10px; height: 10px; border-radius: 2px;
          background: var(--liquid); }
        .stay { background: color-mix(in srgb, var(--liquid) 32%, var(--page)); }
        .liquids .stay { background: color-mix(in srgb, var(--liquid) 50%, var(--page)); }
        .liquid .track > .stay { top: 5px; height: 9px; }
        .flow { min-width: 3px; border-radius: 1px; background: var(--liquid); }
        .liquid .track > .flow { height: 15px; }
        .doubt { z-index: 1; outline: 2px solid var(--bad); outline-offset: 1px; }
        .device .track { height: 31px; } .bare .track { height: 22px; }
        .part > span { padding-left: 14px; }
        .plan { min-width: 1px; border-left: 1px solid var(--dim); }
        .track > .plan { top: 4px; height: 25px; }
        .plan.late { background: repeating-linear-gradient(to right, var(--late) 0 2px, transparent 2px 4px)
          0 17px / 100% 2px no-repeat; }
        .act { z-index: 1; min-width: 4px; border-radius: 2px; background: var(--tone); }
        .track > .act { top: 19px; height: 8px; }
        .act.good { z-index: 0; background: var(--act); }
        .state { z-index: 1; min-width: 2px; border-radius: 3px; background: var(--state); color: var(--on-state); }
        .state.idle { z-index: 0; background: var(--idle); color: var(--dim); }
        .state.many { border-radius: 0; background: color-mix(in srgb, var(--state) 55%, var(--page)); }
        .legend { --liquid: var(--state); display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 0 0 8px; }
        .legend i { display: inline-block; width: 16px; height: 9px; margin-right: 6px; }
        .legend .plan, .legend .flow { width: 1px; height: 13px; vertical-align: -2px; }

        """;

    private const string Tables = """
        .totals { columns: 270px; column-gap: 32px; padding: 0; font-size: 13px; }
        .totals li { display: flex; align-items: baseline; gap: 8px; padding: 3px 0;
          border-bottom: 1px solid var(--line); break-inside: avoid; }
        .totals small { flex: none; }
        .totals b { min-width: 64px; text-align: right; }
        .fold { border-bottom: 1px solid var(--line); font-size: 13px; }
        .fold > summary { display: grid; grid-template-columns: 12px 150px 175px 1fr auto; gap: 2px 8px;
          align-items: baseline; padding: 6px 0; }
        .fold > summary::-webkit-details-marker { display: none; }
        .fold > summary::before { content: "\25B8"; color: var(--dim); }
        .fold[open] > summary::before { content: "\25BE"; }
        .fold > .scroll { margin-bottom: 10px; border-radius: 8px; background: var(--panel); }
        .fold tr:last-child td { border: 0; }
        .chips { display: flex; flex-wrap: wrap; gap: 0 14px; }
        .scroll { overflow-x: auto; }
        table { width: 100%; border-collapse: collapse; font-size: 13px; }
        th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
        .n { width: 1%; font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
        .result { color: var(--tone, var(--text)); white-space: nowrap; }
        .result.late, .result.bad { font-weight: 600; }
        .note { min-width: 200px; max-width: 380px; overflow-wrap: anywhere; white-space: pre-wrap; }

        """;

    // On a phone each name stands above its lane, so that the whole run fits the width.
    private const string Narrow = """
        @media (max-width: 1000px) { .axis .track > i:nth-child(even) { display: none; } }
        @media (max-width: 640px) {
          body { padding: 14px 12px; }
          h1 { font-size: 20px; } .outcome h2 { font-size: 19px; }
          .timeline { --names: 0px; }
          .lane { display: block; }
          .lane > span { display: block; padding: 2px 0 0; line-height: 15px; }
          .liquid > span { display: flex; }
          .liquid .name { flex-grow: 0; }
          .axis > span, .bare .track { display: none; }
          .bands .track > i { font-size: 9px; font-weight: 400; }
          .fold > summary { grid-template-columns: 12px 1fr auto; }
          .fold > summary > .result { grid-area: 1 / 3; }
          .when, .chips { grid-column: 2 / 4; }
          table { min-width: 720px; }
          th, td { padding: 5px 6px; } }
        @media print { body { padding: 0; } .scroll { overflow: visible; } tr { break-inside: avoid; } }
        """;
}
