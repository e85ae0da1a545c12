#include "src/cli/check/page.h"

const char *const PAGE_STYLE[] = {
    "*{box-sizing:border-box}",
    "body{margin:0 auto;padding:2rem 1.5rem;max-width:66rem;color:#1c2430;background:#fff;"
    "font:15px/1.45 system-ui,'Segoe UI',Arial,sans-serif;overflow-wrap:anywhere}",
    "h1{margin:0;font-size:2rem;line-height:1.2;color:var(--tone)}",
    "h2{margin:2.6rem 0 .8rem;padding-bottom:.3rem;font-size:1.3rem;border-bottom:2px solid}",
    "h3{margin:1.8rem 0 0;font-size:1.05rem}",
    "p{margin:.3rem 0 .7rem}a{color:#1f5fa8}li{margin:.3rem 0}",
    "small,.note,thead th,footer,dt{color:#586273;font-size:.85rem;font-weight:400}",
    "code{font:.88em ui-monospace,Consolas,monospace}",
    "footer{margin-top:3rem;padding-top:.8rem;border-top:1px solid #d9dee5}",

    "header{padding:1.2rem 1.5rem;border-left:.5rem solid var(--tone);background:var(--tint)}",
    ".green{--tone:#176b3a;--tint:#eaf6ee}.amber{--tone:#855400;--tint:#fdf4df}",
    ".red{--tone:#b0231c;--tint:#fcecea}",
    "header ul{margin:.5rem 0 1rem;padding-left:1.2rem}",
    "dl{display:flex;flex-wrap:wrap;gap:.6rem 2.6rem;margin:0}",
    "dt a{color:inherit}dd{margin:0;font-size:1.4rem;font-weight:600}",

    "table{width:100%;border-collapse:collapse;font-size:.92rem;"
    "font-variant-numeric:tabular-nums}",
    "th,td{padding:.3rem .6rem;border-bottom:1px solid #e4e8ed;text-align:left;"
    "vertical-align:baseline}",
    "th{font-weight:500}th:first-child{padding-left:0}",
    "thead th{border-color:#9aa4b2;white-space:nowrap}",
    ".columns th+th{width:10%}.columns th:nth-child(n+5){width:15%}",
    ".columns th:first-child,.controls th:first-child,.causes th{min-width:9em}",
    ".columns tr>*+*,.overview tr>:nth-child(n+3),.causes tr>:nth-child(n+3)"
    "{text-align:right;white-space:nowrap}",
    ".controls td:last-child{white-space:nowrap}",
    ".bad{color:#b0231c;font-weight:700}.good{color:#176b3a;font-weight:700}.nil{color:#77808e}",

    ".charts{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(19rem,100%),1fr));"
    "gap:1rem}",
    "figure{margin:0;padding:.7rem .9rem .4rem;border:1px solid #d9dee5;border-radius:6px}",
    "figcaption{font-weight:500}figcaption small{display:block}",
    "svg{display:block;margin-top:.3rem;overflow:visible}",
    "rect{fill:#3d78b8}line{stroke:#9aa4b2}text{fill:#586273;font-size:11px}",

    /* On a phone each row becomes a card, whose cells carry their headings. */
    "@media screen and (max-width:44rem){body{padding:1rem}header{padding:1rem}"
    "h1{font-size:1.6rem}dl{column-gap:1.5rem}thead{display:none}table,tbody{display:block}"
    "tbody tr{display:flex;flex-wrap:wrap;padding:.4rem 0;"
    "border-bottom:1px solid #e4e8ed}"
    "table tbody tr>*{width:auto!important;min-width:33%;padding:0 .4rem 0 0;border:0;"
    "text-align:left!important;white-space:normal!important}"
    "tbody th,.wide{flex-basis:100%}tbody th{font-weight:600}td:empty{display:none}"
    "td[title]::before{content:attr(title);display:block;color:#586273;font-size:.72rem;"
    "font-weight:400}}",

    "@page{margin:16mm 14mm}",
    "@media print{html{font-size:12px}body{padding:0;max-width:none;font-size:1rem}"
    "a{color:inherit;text-decoration:none}tr,figure,header,li{break-inside:avoid}"
    "h2,h3,h3+p,thead{break-after:avoid}.charts{grid-template-columns:1fr 1fr}"
    "header{print-color-adjust:exact;-webkit-print-color-adjust:exact}}",
    NULL,
};
