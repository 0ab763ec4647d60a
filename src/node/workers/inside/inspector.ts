import type { Session } from 'node:inspector';
import type { InspectorStep, StepAnswer } from '../profile-steps.js';

let session: Session | undefined;

/** Passes a command to this process' own inspector, which opens no port. Nothing is loaded until the first. */
export async function inspect({ method, params }: InspectorStep): Promise<StepAnswer> {
  try {
    if (!session) {
      const opened = new (await import('node:inspector')).Session();
      opened.connect();
      session = opened;
    }
    const value = await new Promise((resolve, reject) =>
      session?.post(method, params, (error, result) => (error ? reject(error) : resolve(result))),
    );
    return { value };
  } catch (error) {
    return { failure: (error as Error).message };
  }
}
