// Requests and answers between a page and its worker, in either direction.

type Message =
  | { topic: string; question: unknown; number?: number }
  | { number: number; answer: unknown };

export class Questions {
  readonly #handlers = new Map<string, (question: never) => unknown>();
  readonly #waiting = new Map<number, (answer?: unknown) => void>();
  #port?: MessagePort;
  #count = 0;

  /** Leaves the last port, whose open questions are answered with undefined. */
  connect(port: MessagePort | undefined): void {
    this.#port?.close();
    this.#waiting.forEach((resolve) => resolve());
    this.#waiting.clear();
    this.#port = port;
    if (port) port.onmessage = ({ data }) => this.#receive(data, port);
  }

  answer<Question>(topic: string, handler: (question: Question) => unknown): void {
    this.#handlers.set(topic, handler);
  }

  /** Sends what needs no answer. */
  tell(topic: string, question: unknown): void {
    this.#port?.postMessage({ topic, question });
  }

  /** Undefined if the other side is gone, or failed. */
  ask<Answer>(topic: string, question: unknown): Promise<Answer | undefined> {
    return new Promise((resolve) => {
      if (!this.#port) return resolve(undefined);
      this.#waiting.set(++this.#count, resolve as (answer: unknown) => void);
      this.#port.postMessage({ topic, question, number: this.#count });
    });
  }

  async #receive(message: Message, port: MessagePort): Promise<void> {
    if (port !== this.#port) return;
    const { number } = message;
    if (!("topic" in message)) {
      this.#waiting.get(number!)?.(message.answer);
      return void this.#waiting.delete(number!);
    }
    const reply = (answer: unknown) => number && port.postMessage({ number, answer });
    try {
      reply(await this.#handlers.get(message.topic)?.(message.question as never));
    } catch (error) {
      reply(undefined);
      throw error;
    }
  }
}
