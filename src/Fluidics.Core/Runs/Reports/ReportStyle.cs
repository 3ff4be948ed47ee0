namespace Fluidics.Runs;

internal static class ReportStyle
{
    public const string Css = """
        :root { color-scheme: light dark; --page: #fff; --panel: #f5f7fa; --line: #dde3ea; --text: #17212b; --dim: #5a6775;
          --act: #27384a; --state: #1a6fc4; --on-state: #fff; --idle: #e3e8ee; --good: #17743c; --late: #a85c00; --bad: #c2222b; }
        @media screen and (prefers-color-scheme: dark) {
          :root { --page: #12171d; --panel: #1a212a; --line: #2c3641; --text: #e4eaf0; --dim: #97a5b4;
            --act: #c5d2df; --state: #5aa7f0; --on-state: #0b1620; --idle: #2c3641; --good: #5cc888; --late: #f0ad4e; --bad: #ff7b80; } }
        * { box-sizing: border-box; print-color-adjust: exact; }
        body { max-width: 1200px; margin: 0 auto; padding: 24px 28px; background: var(--page); color: var(--text); font: 14px/1.45 "Segoe UI", system-ui, sans-serif; }
        h1 { margin: 0; font-size: 26px; line-height: 1.25; overflow-wrap: anywhere; }
        h2 { margin: 0 0 8px; font-size: 16px; }
        section { margin-top: 22px; }
        article + article { margin-top: 36px; padding-top: 20px; border-top: 2px solid var(--line); }
        nav { display: flex; flex-wrap: wrap; gap: 6px; margin: 10px 0 18px; }
        footer { margin-top: 28px; }
        .kind { margin: 0; font-size: 12px; letter-spacing: .06em; text-transform: uppercase; }
        .kind, .facts, .hint, .legend, footer, dt, small, th { color: var(--dim); }
        .good { --tone: var(--good); } .late { --tone: var(--late); } .bad { --tone: var(--bad); }
        .facts { margin: 8px 0 14px; }
        .badge { margin-right: 6px; padding: 2px 10px; border-radius: 11px; background: var(--tone); color: var(--page); font-size: 13px; font-weight: 600; text-decoration: none; }
        .tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 10px; margin: 0; }
        .tiles div { padding: 9px 14px; border-radius: 8px; background: var(--panel); }
        dt, small, th, footer, .legend { font-size: 12px; font-weight: 400; }
        dd { margin: 0; font-size: 20px; font-weight: 600; }
        small { display: block; }
        .faults, .notice { padding: 10px 14px; border-left: 4px solid var(--bad); border-radius: 0 8px 8px 0; background: var(--panel); overflow-wrap: anywhere; }
        .notice { border-color: var(--late); }
        .faults h2 { margin-bottom: 2px; color: var(--bad); }
        .faults ul, .notice ul { margin: 0; padding-left: 18px; }
        .scroll { overflow-x: auto; }
        .timeline { min-width: 720px; border-bottom: 1px solid var(--line); }
        .lane { display: grid; grid-template-columns: 190px 1fr; height: 22px; break-inside: avoid; }
        .lane > span { overflow: hidden; padding-right: 12px; color: var(--dim); font-size: 12px; line-height: 20px; text-overflow: ellipsis; white-space: nowrap; }
        .lane b { margin-right: 3px; color: var(--text); font-size: 14px; }
        .device { height: 32px; border-top: 1px solid var(--line); }
        .device > span { line-height: 31px; }
        .part > span { padding-left: 14px; }
        .track { position: relative; background: linear-gradient(to right, var(--line) 1px, transparent 1px) 0 0 / var(--tick) 100%; }
        .track > * { position: absolute; overflow: hidden; font-size: 11px; font-style: normal; text-overflow: ellipsis; white-space: nowrap; }
        .axis .track span { padding-left: 5px; color: var(--dim); }
        .plan { top: 4px; height: 25px; min-width: 1px; border-left: 1px solid var(--dim); }
        .plan.late { background: repeating-linear-gradient(to right, var(--late) 0 2px, transparent 2px 4px) 0 17px / 100% 2px no-repeat; }
        .act { z-index: 1; top: 18px; height: 8px; min-width: 4px; border-radius: 2px; background: var(--tone); }
        .act.good { z-index: 0; background: var(--act); }
        .label { top: 2px; padding-left: 4px; line-height: 15px; }
        .state { top: 1px; height: 17px; min-width: 2px; border-radius: 3px; background: var(--state); color: var(--on-state); line-height: 17px; text-indent: 5px; }
        .state.idle { background: var(--idle); color: var(--dim); }
        .state.many { border-radius: 0; background: color-mix(in srgb, var(--state) 55%, var(--page)); }
        .halt { top: -1px; bottom: 0; border-left: 2px solid var(--bad); }
        .legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 0 0 10px; }
        .legend i { display: inline-block; width: 16px; height: 8px; margin-right: 6px; }
        .legend .plan { width: 1px; height: 13px; vertical-align: -2px; }
        table { width: 100%; border-collapse: collapse; font-size: 13px; }
        th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
        .n { width: 1%; font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
        .result { color: var(--tone, var(--text)); white-space: nowrap; }
        .result.late, .result.bad { font-weight: 600; }
        .note { min-width: 160px; max-width: 380px; overflow-wrap: anywhere; white-space: pre-wrap; }
        @media print { body { padding: 0; } .scroll { overflow: visible; } .timeline { min-width: 0; } tr { break-inside: avoid; } }
        """;
}
