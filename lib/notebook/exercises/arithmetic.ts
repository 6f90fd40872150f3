// Works out a sum that a person typed, without running it as code.

const FUNCTIONS = new Map<string, (x: number) => number>([
  ...(["sqrt", "cbrt", "abs", "exp", "sin", "cos", "tan", "asin", "acos", "atan", "log10"] as const)
    .map((name) => [name, Math[name]] as const),
  ["ln", Math.log],
  ["√", Math.sqrt],
]);

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|log10|[a-z]+|\*\*|\S/g;
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

function tokensOf(text: string): string[] {
  const plain = text.toLowerCase().replaceAll("math.", "").replace(/[−–]/g, "-")
    .replace(/[×·⋅]|(?<![a-z])x(?![a-z])/g, "*").replaceAll("÷", "/").replaceAll("π", " pi ")
    .replace(
      /[⁰¹²³⁴-⁹⁻]+/g,
      (power) => `^${Array.from(power, (sign) => "0123456789-"[RAISED.indexOf(sign)]).join("")}`,
    );
  return plain.match(TOKEN) ?? [];
}

/** The value of numbers joined by + − × / and powers, with brackets, π and a few functions; or NaN. */
export function calculate(text: string): number {
  const tokens = tokensOf(text);
  const take = (...wanted: string[]) => wanted.includes(tokens[0]) ? tokens.shift() : undefined;

  function operand(): number {
    const token = tokens.shift() ?? "";
    if (token === "(") {
      const inside = sum();
      return take(")") ? inside : NaN;
    }
    if (token === "pi") return Math.PI;
    return FUNCTIONS.get(token)?.(operand()) ?? (/^[\d.]/.test(token) ? Number(token) : NaN);
  }

  function power(): number {
    const sign = take("-", "+");
    if (sign) return sign === "-" ? -power() : power();
    const base = operand();
    // NaN ** 0 would be 1.
    return take("^", "**") && !Number.isNaN(base) ? base ** power() : base;
  }

  function product(): number {
    let value = power();
    for (;;) {
      if (take("/")) value /= power();
      else if (take("*") || tokens[0] === "pi") value *= power();
      else return value;
    }
  }

  function sum(): number {
    let value = product();
    while (tokens[0] === "+" || tokens[0] === "-") value += product();
    return value;
  }

  const value = sum();
  return tokens.length === 0 && Number.isFinite(value) ? value : NaN;
}
