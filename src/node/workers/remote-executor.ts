import type { Action, Answer, Executor, Facts, Order } from '../../measure/execute/executor.js';
import type { ProcessStep, ProfileStep } from './profile-steps.js';
import type { Command, Job } from './protocol.js';
import type { Response, SupervisedWorker } from './supervise.js';

/** Long beside the tenth of a millisecond that a message takes, or the few that a page's request does. */
const LEAST_TURN_NS = 10e6;

/** Thrown where a worker gives no answer: it refused, hung, died or was stopped. */
export class WorkerLost extends Error {
  readonly response: Response;

  constructor(response: Response) {
    super(`a worker was lost (${response.type})`);
    this.response = response;
  }
}

/** Has orders carried out by a worker: a process or a page. */
export class RemoteExecutor implements Executor {
  readonly facts: Facts;
  /** A page has none. */
  readonly pid?: number;
  readonly #worker: SupervisedWorker;
  #aborted = false;

  /** Has a worker load its bench files. `engineFlags` are those that we started it with. */
  static async load(worker: SupervisedWorker, job: Job, engineFlags: string[] = []): Promise<RemoteExecutor> {
    const response = await worker.tell({ job });
    if (response.type !== 'ready') throw new WorkerLost(response);
    const environment = { ...response.facts.environment, ...(engineFlags.length > 0 && { engineFlags }) };
    return new RemoteExecutor(worker, { ...response.facts, environment }, response.pid);
  }

  private constructor(worker: SupervisedWorker, facts: Facts, pid?: number) {
    this.pid = pid;
    this.#worker = worker;
    // Processes inherit it, and pages have it in their bundles.
    const nodeEnv = process.env.NODE_ENV;
    const environment = { ...facts.environment, ...(nodeEnv !== undefined && { nodeEnv }) };
    this.facts = { ...facts, environment, leastTurnNs: LEAST_TURN_NS };
  }

  /** Whether the definition's own `signal` has stopped it. */
  get aborted(): boolean {
    return this.#aborted;
  }

  async execute<Name extends Action>(action: Name, orders: Order<Name>[]): Promise<Answer<Name>[]> {
    const startMs = performance.now();
    const { answers, busyNs } = await this.send({ type: 'execute', action, orders });
    const travelNs = Math.max((performance.now() - startMs) * 1e6 - busyNs, 0) / orders.length;
    this.#aborted ||= answers.some(({ failure }) => failure?.status === 'aborted');
    return (answers as Answer<Name>[]).map((answer) => ({ ...answer, spentNs: answer.spentNs + travelNs }));
  }

  /** Has a step of the profile pass taken, and returns what it found. Throws why it failed. */
  async profile(step: ProfileStep | ProcessStep): Promise<unknown> {
    const direct = step.type === 'inspect' && (await this.#worker.devtools(step.method, step.params));
    if (direct && direct.type === 'result') return direct.value;
    if (direct) throw new WorkerLost(direct);
    const { step: answer = { failure: 'it has no inspector' } } = await this.send({ type: 'profile', step });
    if (answer.failure !== undefined) throw new Error(answer.failure);
    return answer.value;
  }

  async send(command: Command): Promise<Response & { type: 'answered' }> {
    const response = await this.#worker.tell({ command });
    if (response.type === 'answered') return response;
    throw new WorkerLost(response);
  }
}
