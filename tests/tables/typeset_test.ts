import { marked } from "marked";
import { DOMParser } from "linkedom";
import { toLatex, toMarkdown } from "../../lib/mod.ts";
import { assert, fc, forAll } from "../support/mod.ts";

const ROWS = [
  { sat: "G01", dr_rms: 1.23456789, drift: -2.5e-12, note: "σ² ≤ 5% & $3" },
  { sat: "[x]", dr_rms: null, drift: 4e-9, note: "a|b \\input{c}" },
  { sat: "G03", dr_rms: -12.5, drift: NaN, note: "Ω̇ -- 10°" },
];

Deno.test("Markdown has the displayed digits, numbers to the right and a dash for what is missing", () => {
  assert.equal(
    toMarkdown(ROWS.map(({ sat, dr_rms }) => ({ sat, dr_rms })), { caption: "Errors (m)" }),
    String.raw`**Errors (m)**

| sat   |  dr_rms |
| ----- | ------: |
| G01   |   1.235 |
| \[x\] |       – |
| G03   | -12.500 |
`,
  );
});

Deno.test("any text in a Markdown cell is read back as that text", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab_*`|\\<>[]()&;#~$!"), minLength: 1 });
  forAll([text], (note) => {
    const html = marked.parse(toMarkdown([{ note, n: 1 }]));
    const cells = new DOMParser().parseFromString(html, "text/html").querySelectorAll("td");
    assert.deepEqual([...cells].map(({ textContent }) => textContent), [note, "1"]);
  });
});

Deno.test("LaTeX has booktabs rules, and nothing in a cell is a command", () => {
  const lines = toLatex(ROWS, { digits: { dr_rms: 2 }, caption: "50% of R_1" }).replace(/ +/g, " ");
  assert.equal(
    lines,
    String.raw`% Needs \usepackage{booktabs}
\begin{table}
\centering
\caption{50\% of R\_1}
\begin{tabular}{lrrl}
 \toprule
 sat & dr\_rms & drift & note \\
 \midrule
 G01 & 1.23 & $-2.500\times10^{-12}$ & \ensuremath{\sigma}\ensuremath{{}^2} \ensuremath{\le} 5\% \& \$3 \\
 {[}x] & -- & $4.000\times10^{-9}$ & a\textbar{}b \textbackslash{}input\{c\} \\
 G03 & $-$12.50 & -- & \ensuremath{\dot{\Omega}} -{}- 10\ensuremath{{}^\circ} \\
 \bottomrule
\end{tabular}
\end{table}
`,
  );
});

Deno.test("every row is written, and a column of sentences is wrapped", () => {
  const many = Array.from({ length: 200_000 }, (_, k) => ({ x: k + 0.5 }));
  assert.equal(toMarkdown(many).split("\n").length, 200_003);
  assert.match(
    toLatex([{ claim: "word ".repeat(30), n: 1 }]),
    /\{tabular\}\{p\{0\.9\d\\linewidth\}r\}/,
  );
});
