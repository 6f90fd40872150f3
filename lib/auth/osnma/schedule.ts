// What a transmitter announces, and when. Chains, keys and trees are counted from 0 as they appear.
import { UsageError } from "../../errors/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { codeOf } from "../codes.ts";
import type { OsnmaHeader } from "./header.ts";
import { SUBFRAME, subframeAt } from "./subframes.ts";

const CHANGES = [
  "chain renewal",
  "chain revocation",
  "key renewal",
  "key revocation",
  "tree renewal",
  "alert",
] as const;

/** A renewal, revocation or alert that a transmitter can be made to go through. */
export type OsnmaChange = typeof CHANGES[number];

export interface ScheduleOptions<Change extends OsnmaChange = OsnmaChange> {
  start: TimeLike;
  /** For how long there are keys, s. Default: two hours. */
  duration?: number;
  /** Everything secret follows from this number, so a transmitter is for tests and studies only. */
  seed?: number;
  /** The status while in service. Default: operational. */
  status?: "test" | "operational";
  /** In order of time, each after the steps of the one before. */
  changes?: readonly { at: TimeLike; change: Change }[];
  /** How long each step of a change lasts, s. Default: 600. */
  stepSeconds?: number;
  /** The satellites that carry OSNMA. Default: all. */
  senders?: readonly string[];
}

export interface KeyPlace {
  readonly tree: number;
  readonly leaf: number;
}

export interface Phase extends Omit<OsnmaHeader, "chainId"> {
  readonly from: number;
  /** The chain in force, and those whose root keys are sent. */
  readonly chain: number;
  readonly announced: readonly number[];
  readonly signer: KeyPlace;
  readonly published: KeyPlace | "alert";
}

export class Schedule {
  readonly phases: Phase[];
  /** The subframe after each chain's first root. */
  readonly chainStarts: number[];
  /** The last subframe with a key. Slow tags look 11 subframes ahead. */
  readonly end: number;

  /** @param rootPeriod Root keys are dated in whole multiples of this many subframes. */
  constructor(options: ScheduleOptions, readonly rootPeriod: number) {
    const { start, duration = 7200, status = "operational", stepSeconds = 600 } = options;
    const from = subframeAt(Time.from(start)), signer = { tree: 0, leaf: 0 };
    if (!(duration > 0 && stepSeconds > 0)) {
      throw new UsageError("A transmitter's duration and stepSeconds must be positive.");
    }
    this.end = from + Math.ceil(duration / SUBFRAME) + 12;
    this.chainStarts = [from - from % rootPeriod];
    this.phases = [
      { from, status, keyStatus: "nominal", chain: 0, announced: [0], signer, published: signer },
    ];
    for (const { at, change } of options.changes ?? []) {
      codeOf(CHANGES, change, "A change");
      this.#add(change, subframeAt(Time.from(at)), Math.ceil(stepSeconds / SUBFRAME));
    }
  }

  at(subframe: number): Phase {
    return this.phases.findLast(({ from }) => from <= subframe) ?? this.phases[0];
  }

  /** The date of the root key that announces a chain: a floating one once the chain is under way. */
  rootStart(chain: number, subframe: number): number {
    const floating = subframe - subframe % this.rootPeriod;
    return Math.max(this.chainStarts[chain], chain === this.at(subframe).chain ? floating : 0);
  }

  #add(change: OsnmaChange, at: number, step: number): void {
    const before = this.phases.at(-1)!, { chain, signer: { tree, leaf } } = before;
    if (at < before.from || before.keyStatus === "alert") {
      throw new UsageError(`The ${change} comes before the change ahead of it has ended.`);
    }
    const steps = (...changes: Partial<Phase>[]) =>
      changes.forEach((next, k) =>
        this.phases.push({ ...this.phases.at(-1)!, from: at + k * step, ...next })
      );
    const nominal = { keyStatus: "nominal" } as const, stopped = { status: "do not use" } as const;
    const renewed = { status: before.status, chain: chain + 1, announced: [chain + 1] };
    const key = change === "tree renewal" ? { tree: tree + 1, leaf: 0 } : { tree, leaf: leaf + 1 };
    if (change === "alert") return steps({ ...stopped, keyStatus: "alert", published: "alert" });
    if (change === "key renewal" || change === "tree renewal") {
      const keyStatus = change === "key renewal" ? "new public key" : "new Merkle tree";
      return steps({ keyStatus, published: key }, { signer: key }, nominal);
    }
    if (change === "chain renewal") {
      const from = Math.ceil((at + step) / this.rootPeriod) * this.rootPeriod;
      this.chainStarts.push(from);
      const ending = { keyStatus: "end of chain", announced: [chain, chain + 1] } as const;
      return steps(ending, { ...renewed, ...nominal, from });
    }
    this.chainStarts.push(at - at % this.rootPeriod);
    const cause: Partial<Phase> = change === "chain revocation"
      ? { keyStatus: "chain revoked" }
      : { keyStatus: "public key revoked", signer: key, published: key };
    steps({ ...stopped, ...cause, announced: [chain + 1] }, renewed, nominal);
  }
}
