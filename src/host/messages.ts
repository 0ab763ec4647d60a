// Each thread has a heap of its own, which no probe of ours reads. Work gets there by a message.

type Sender = { postMessage(...message: unknown[]): unknown };

/** Does some work, and says whether that sent another thread a message. */
export async function noticeMessages<Value>(work: () => Promise<Value>): Promise<[value: Value, hasSent: boolean]> {
  // In a page a bare port is more often a way to wait, so only those of Node's module count.
  const { Worker, MessagePort } = globalThis.process?.getBuiltinModule?.('worker_threads') ?? {};
  const senders = new Set(
    [globalThis.Worker, Worker, MessagePort].flatMap((kind) => kind?.prototype ?? []) as Sender[],
  );
  let hasSent = false;
  const undoings = Array.from(senders, (sender) => {
    const { postMessage } = sender;
    Reflect.set(sender, 'postMessage', function (this: Sender, ...message: unknown[]) {
      hasSent = true;
      return postMessage.apply(this, message);
    });
    return () => Reflect.set(sender, 'postMessage', postMessage);
  });
  try {
    return [await work(), hasSent];
  } finally {
    for (const undo of undoings) undo();
  }
}
