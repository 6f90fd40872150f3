// Columns of text as Markdown and LaTeX. The book's pages use this without the table library.
import type { TextColumn } from "../digits.ts";

/** The rows as lists of cells, padded so that the source is legible too. */
function aligned(columns: readonly TextColumn[], escape: (cell: string, right: boolean) => string) {
  const padded = columns.map(({ cells, right }) => {
    const escaped = cells.map((cell) => escape(cell.replace(/\s+/g, " "), right));
    const width = escaped.reduce((most, { length }) => Math.max(most, length), 3);
    return escaped.map((cell) => right ? cell.padStart(width) : cell.padEnd(width));
  });
  return padded[0].map((_, row) => padded.map((cells) => cells[row]));
}

/** An underscore inside a word means nothing to Markdown, so `dr_rms` stays as it is. */
const escapeMarkdown = (text: string) =>
  text.replace(/[\\`*[\]<>|$&~]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");

/** A pipe table, as GitHub and Pandoc read it. */
export function markdownTable(columns: readonly TextColumn[], caption = ""): string {
  const [head, ...body] = aligned(columns, escapeMarkdown);
  const rule = head.map(({ length }, c) => "-".repeat(length - 1) + (columns[c].right ? ":" : "-"));
  const title = caption.trim().replace(/\s+/g, " ");
  return (title && `**${escapeMarkdown(title)}**\n\n`) +
    [head, rule, ...body].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

const pairs = (text: string) => text.trim().split(/\s+/).map((pair) => [pair[0], pair.slice(1)]);

/** What LaTeX would obey, or set wrongly in its default encoding. */
const TEXT: Record<string, string> = Object.fromEntries(pairs(String.raw`
  #\# $\$ %\% &\& _\_ {\{ }\} \\textbackslash{} ~\textasciitilde{} ^\textasciicircum{} <\textless{}
  >\textgreater{} |\textbar{} [{[} *{*} –-- —--- …\dots{}`));

/** Symbols that pdfLaTeX does not know as text. */
const MATH: Record<string, string> = Object.fromEntries([
  ...pairs(String.raw`
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu
    ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta
    Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega −- ±\pm ×\times ·\cdot ≤\le ≥\ge ≈\approx ≠\ne
    √\surd ∞\infty ∂\partial ∑\sum ∝\propto ⊕\oplus →\to ←\gets °^\circ ′' ″'' ⁻^- ⁺^+ ᵀ^T ˢ^s`),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((c, digit) => [c, `^${digit}`]),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((c, digit) => [c, `_${digit}`]),
]);

function escapeLatex(text: string, numeric = false): string {
  const [, mantissa, exponent] = numeric && /^(-?\d+(?:\.\d+)?)(?:e\+?(-?\d+))?$/.exec(text) || [];
  if (exponent) return `$${mantissa}\\times10^{${exponent}}$`;
  if (mantissa) return mantissa.replace("-", "$-$");
  // The second character is a dot above, which marks a rate.
  return text.replace(/(.)(\u0307)?/gu, (_, c: string, dot?: string, at?: number) => {
    if (dot) return `\\ensuremath{\\dot{${MATH[c] ?? TEXT[c] ?? c}}}`;
    if (c === "-" && text[at! + 1] === "-") return "-{}";
    return c in MATH ? `\\ensuremath{${MATH[c].replace(/^[_^]/, "{}$&")}}` : TEXT[c] ?? c;
  });
}

/** About how many characters fit across a page, and the most in a column that is not wrapped. */
const LINE_LENGTH = 70, LONGEST_CELL = 28;

/** Columns of sentences share the width that the others leave. */
function columnTypes(columns: readonly TextColumn[]): string {
  const lengths = columns.map(({ cells }) =>
    cells.reduce((most, { length }) => Math.max(most, length), 0)
  );
  const sum = (some: number[]) => some.reduce((a, b) => a + b, 0);
  const long = sum(lengths.filter((length) => length > LONGEST_CELL));
  const room = LINE_LENGTH - (sum(lengths) - long) - 2 * columns.length;
  return columns.map(({ right }, c) =>
    lengths[c] > LONGEST_CELL && long > room
      ? `p{${Math.max(0.25, lengths[c] / long * room / LINE_LENGTH).toFixed(2)}\\linewidth}`
      : right
      ? "r"
      : "l"
  ).join("");
}

/** A `tabular` with the rules of the booktabs package, inside a `table` if it has a caption. */
export function latexTable(columns: readonly TextColumn[], caption = ""): string {
  const [head, ...body] = aligned(columns, escapeLatex).map((cells) =>
    `  ${cells.join(" & ")} \\\\`
  );
  const tabular = [
    `\\begin{tabular}{${columnTypes(columns)}}`,
    ...["  \\toprule", head, "  \\midrule"],
    ...body,
    "  \\bottomrule",
    "\\end{tabular}",
  ].join("\n");
  const title = `\\caption{${escapeLatex(caption.replace(/\s+/g, " "))}}`;
  return "% Needs \\usepackage{booktabs}\n" +
    (caption
      ? `\\begin{table}\n\\centering\n${title}\n${tabular}\n\\end{table}\n`
      : `${tabular}\n`);
}
