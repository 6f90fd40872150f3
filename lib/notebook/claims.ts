import { described, UsageError } from "../errors/errors.ts";
import { aq, type Table } from "../tables/mod.ts";
import { session } from "./session.ts";

/** A statement of a paper, beside what this run found. */
export interface Claim {
  claim: string;
  published: string | number;
  reproduced: string | number;
  /** Computed from the run; null where this data cannot decide. */
  holds: boolean | null;
  /** How `holds` was decided, in words. */
  rule?: string;
  /** False where the finding owes nothing to the run's data, and so stands on synthetic data too. */
  fromData?: boolean;
}

/** What a source says of a number, and the test that follows from it. */
export interface Rule {
  /** As the source has it. */
  published: string;
  /** The test, in words. */
  text: string;
  holds(value: number): boolean;
}

/** When a `claim` can be judged. */
export interface ClaimOptions {
  /** The source's own words, where the rule is our reading of them, such as `a few cm`. */
  published?: string;
  /** False where this data cannot decide, such as on another day than the paper's. */
  testable?: boolean;
  /** False where the value owes nothing to the run's data, and so stands on synthetic data too. */
  fromData?: boolean;
}

/** Drops the last bits, so that 2.3 × 1.1 is 2.53 both in the text and in the test. */
const tidy = (value: number): number => Number(value.toPrecision(12));

function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new UsageError(`A rule needs the source's number, not ${described(value)}.`);
}

function span(published: string, bounds: number[], how?: string): Rule {
  const [low, high] = bounds.map(finite).map(tidy).sort((a, b) => a - b);
  const text = low === high
    ? `exactly ${low}`
    : how
    ? `${how}: ${low} to ${high}`
    : `${low} to ${high}`;
  return { published, text, holds: (value) => tidy(value) >= low && tidy(value) <= high };
}

/**
 * The rule for a figure that the source states. A number, as in "about 2.3 m", holds within 10%. Text,
 * as in a table's `"2.30"`, holds to its last digit. `leeway` states another rule, for a stated reason.
 */
export function near(
  published: number | string,
  leeway?: { percent: number } | { within: number } | { factor: number },
): Rule {
  const value = finite(published === "" ? NaN : Number(published)), stated = String(published);
  const around = (by: number, how: string) => span(stated, [value - by, value + by], how);
  if (leeway === undefined && typeof published === "string") {
    const [, decimals = "", exponent = "0"] = /(?:\.(\d*))?(?:e(.+))?$/i.exec(published.trim())!;
    return around(0.5 * 10 ** (Number(exponent) - decimals.length), "to the last digit");
  }
  const { percent, within, factor } = (leeway ?? { percent: 10 }) as Record<string, number>;
  if (percent >= 0) return around(value * percent / 100, `within ${percent}%`);
  if (within >= 0) return around(within, `within ${within}`);
  if (factor >= 1) {
    return span(stated, [value / factor, value * factor], `within a factor of ${factor}`);
  }
  throw new UsageError(
    `near takes { percent: 5 }, { within: 0.1 } or { factor: 2 }, not ${described(leeway)}.`,
  );
}

/** The rule for a range that the source states, both ends included. */
export function between(low: number, high: number): Rule {
  return span(`${low} to ${high}`, [low, high]);
}

/** The rule for "under", "within" or "at most". */
export function atMost(limit: number): Rule {
  const text = `at most ${finite(limit)}`;
  return { published: text, text, holds: (value) => value <= limit };
}

/** The rule for "over" or "at least". */
export function atLeast(limit: number): Rule {
  const text = `at least ${finite(limit)}`;
  return { published: text, text, holds: (value) => value >= limit };
}

/** The source's digits or four, or as many more as the number shown needs to get the value's own verdict. */
function figure(value: number, rule: Rule): number {
  const stated = Number(rule.published).toExponential().replace(/e.*|\D/g, "").length;
  for (let digits = Number.isInteger(value) ? 17 : Math.max(4, stated); digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (rule.holds(rounded) === rule.holds(value)) return rounded;
  }
  return value;
}

/**
 * Judges a value by a rule, for `verdicts`. A missing value is not testable.
 *
 * @example
 * ```ts
 * const claims = [claim("Dry delay at the zenith (m)", 2.307, near(2.3))];
 * console.log(verdicts(claims).get("rule")); // within 10%: 2.07 to 2.53
 * ```
 */
export function claim(
  statement: string,
  value: number | null | undefined,
  rule: Rule,
  { testable = true, fromData, published }: ClaimOptions = {},
): Claim {
  if (typeof rule?.holds !== "function" || typeof (value ?? 0) !== "number") {
    throw new UsageError(
      'Write claim("Delay (m)", value, near(2.3)), with a number and near, between, atMost or atLeast.',
    );
  }
  const known = typeof value === "number" && !Number.isNaN(value);
  return {
    claim: statement,
    published: published ?? rule.published,
    reproduced: known ? figure(value, rule) : "–",
    holds: known && testable ? rule.holds(value) : null,
    rule: rule.text,
    fromData,
  };
}

/**
 * Published beside reproduced, with a verdict on each claim that real data has tested, and the `rule`
 * that gave it if any claim states one.
 *
 * @example
 * ```ts
 * display(verdicts([
 *   claim("Dry delay at the zenith (m)", 2.307, near("2.3"), { fromData: false }),
 *   claim("Shapiro delay (m)", 0.018, atMost(0.02), { fromData: false }),
 * ]));
 * ```
 */
export function verdicts(claims: readonly Claim[]): Table {
  const synthetic = session().data?.synthetic === true, ruled = claims.some(({ rule }) => rule);
  return aq.from(claims.map(({ claim, published, reproduced, holds, rule, fromData = true }) => ({
    claim,
    published: String(published),
    reproduced: String(reproduced),
    verdict: synthetic && fromData
      ? "none: synthetic data"
      : holds === null
      ? "not testable on this data"
      : holds
      ? "reproduced"
      : "not reproduced",
    ...ruled && { rule: rule ?? null },
  })));
}
