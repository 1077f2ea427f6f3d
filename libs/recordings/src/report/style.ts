import { Markup } from './markup.js';

/** As on the dashboard, the strong hues mean only a limit or an alarm's priority. */
export const STYLE = new Markup(`
:root { --ink: #1b2026; --soft: #59616b; --rule: #dde0e3; --data: #35516e; --high: #cf1f25; --medium: #b86e00; --low: #1f68c9; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; background: #e9ebee; color: var(--ink); font: 14px/1.45 Inter, 'Segoe UI', system-ui, 'Helvetica Neue', Arial, sans-serif; font-variant-numeric: tabular-nums; }
main { max-width: 936px; margin: 24px auto; padding: 44px 48px; background: #fff; overflow-wrap: anywhere; }
h1 { margin: 2px 0 4px; font-size: 28px; line-height: 1.2; letter-spacing: -0.01em; }
h2 { margin: 36px 0 12px; padding-top: 10px; border-top: 2px solid var(--ink); font-size: 17px; break-after: avoid; }
h3 { margin: 0 0 6px; font-size: 14px; break-after: avoid; }
p { margin: 0; }
.soft, figcaption, footer { color: var(--soft); }
.kicker { color: var(--soft); font-size: 12px; font-weight: 600; letter-spacing: 0.08em; text-transform: uppercase; }
.verdict { margin: 24px 0 20px; padding: 12px 16px; border-left: 4px solid var(--tone, var(--soft)); background: #f4f5f6; font-size: 16px; }
.high { --tone: var(--high); } .medium { --tone: var(--medium); } .low { --tone: var(--low); } .plain { --tone: var(--soft); }
.tiles { display: grid; grid-template-columns: repeat(4, 1fr); gap: 16px 20px; margin: 0 0 20px; }
.tiles div { padding-top: 8px; border-top: 1px solid var(--rule); }
.tiles dt, .tiles dd { margin: 0; color: var(--soft); font-size: 12.5px; }
.tiles dt + dd { margin: 1px 0 2px; color: var(--ink); font-size: 22px; font-weight: 650; letter-spacing: -0.01em; }
ul { margin: 0; padding-left: 18px; } li { margin: 2px 0; break-inside: avoid; }
.caveats { font-size: 13px; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 24px; margin: 20px 0; break-inside: avoid; }
.alone { margin: 20px 0; } h2 + .pair { margin-top: 0; }
figure { margin: 0; break-inside: avoid; } figcaption, .aside { margin: 4px 0 8px; font-size: 12.5px; }
svg { display: block; width: 100%; overflow: visible; }
svg text { fill: var(--soft); font-size: 11px; } svg .end { text-anchor: end; } svg .middle { text-anchor: middle; }
svg path { fill: none; stroke-linejoin: round; stroke-linecap: round; }
.grid { stroke: #eceef0; } .axis { stroke: #969da5; }
svg .band { fill: var(--data); stroke: var(--data); stroke-width: 0.9; }
svg .area { fill: #c9d4e0; stroke: var(--data); stroke-width: 1.3; }
svg .fault { fill: var(--low); fill-opacity: 0.25; }
svg .release { fill: var(--high); }
.line { stroke: var(--data); stroke-width: 1.2; } .curve { stroke: var(--ink); stroke-width: 1.6; }
.dots { stroke: var(--data); stroke-width: 5; stroke-opacity: 0.8; }
.peak { fill: none; stroke: var(--ink); stroke-width: 1.3; }
.cell { fill: var(--data); } .costly { stroke: var(--medium); stroke-width: 1.6; }
.limit path { stroke: var(--tone); stroke-dasharray: 5 4; }
svg .limit text { fill: var(--tone); stroke: #fff; stroke-width: 3; paint-order: stroke; }
table { width: 100%; border-collapse: collapse; font-size: 13px; overflow-wrap: normal; }
th { color: var(--soft); font-size: 12px; font-weight: 600; }
th, td { padding: 5px 14px 5px 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th:last-child, td:last-child { padding-right: 0; } tr { break-inside: avoid; }
.number { text-align: right; white-space: nowrap; } .whole { white-space: nowrap; }
.priority { color: var(--tone); font-weight: 650; }
code { color: var(--soft); font: 12px ui-monospace, Consolas, monospace; }
footer { margin-top: 36px; padding-top: 10px; border-top: 1px solid var(--rule); font-size: 12px; }
@media screen and (max-width: 720px) { main { margin: 0; padding: 20px 16px; } .pair { grid-template-columns: 1fr; } .tiles { grid-template-columns: 1fr 1fr; } table { display: block; overflow-x: auto; } }
@page { margin: 14mm; }
@media print { body { background: none; } main { max-width: none; margin: 0; padding: 0; zoom: 0.82; } }
`);
