"""The page's style sheet."""

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; background: white;
       max-width: 1120px; margin: 0 auto; padding: 24px 24px 48px; overflow-wrap: anywhere; }
h1 { font-size: 26px; line-height: 1.25; margin: 0 0 4px; }
h2 { font-size: 19px; margin: 32px 0 12px; padding-bottom: 4px; border-bottom: 1px solid #d5dae0; }
h3 { font-size: 14px; margin: 0; }
p { margin: 6px 0; }
a { color: #0063a0; text-decoration: none; }
nav { display: flex; flex-wrap: wrap; gap: 2px 18px; margin-top: 14px; font-size: 14px; }
.muted, figcaption, footer { color: #5a6572; font-size: 13px; }
footer { margin-top: 32px; }
.badge { font-size: 13px; font-weight: 600; padding: 2px 10px; border-radius: 12px;
         vertical-align: middle; white-space: nowrap; background: #fdf0cd; color: #6d4c00; }
.finished, .converged { background: #dcf2e3; color: #14602f; }
.running { background: #deecfa; color: #0d4f8b; }
.diverged { background: #b3261e; color: white; }
.notice { padding: 8px 14px; margin: 10px 0; border-left: 4px solid; }
.note { background: #eef5fc; border-color: #3f87c9; }
.warning { background: #fef8e6; border-color: #dfa310; }
.error { background: #fdeceb; border-color: #b3261e; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(230px, 1fr)); gap: 12px;
         margin: 16px 0 8px; }
.tiles > div { border: 1px solid #d5dae0; border-radius: 8px; padding: 10px 14px; }
.tiles h3 { color: #5a6572; }
.tiles p { margin: 0; }
.value { font-size: 25px; font-weight: 600; }
.value span { font-size: 16px; font-weight: 400; white-space: nowrap; }
.doubtful .value { color: #8a939d; }
.figures { display: grid; grid-template-columns: 1fr 1fr; gap: 18px 20px; }
figure { margin: 0; break-inside: avoid; }
figure img { display: block; width: 100%; }
.wide { grid-column: 1 / -1; }
.scrolls { overflow-x: auto; margin: 12px 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { text-align: left; padding: 4px 22px 4px 0; border-bottom: 1px solid #e8ebee; }
th { font-weight: 500; color: #44505c; }
#result td { white-space: nowrap; }
.key { display: inline-block; width: 18px; height: 4px; margin-right: 8px; vertical-align: middle; }
pre { font-size: 13px; background: #f5f7f9; padding: 12px 16px; white-space: pre-wrap;
      columns: 440px; }
summary { cursor: pointer; }
@media (max-width: 760px) { .figures { grid-template-columns: 1fr; } }
"""
