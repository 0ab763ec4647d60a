// Finding a leak: one case forgets to remove its listener, and `retained` shows what each call leaves behind.
import { EventEmitter } from 'node:events';
import { defineBenchmark } from 'sweepbench';

function handleRequest(server: EventEmitter): () => unknown {
  const request = { body: new Array(1000).fill(0.5) };
  const abort = () => request.body.fill(0);
  server.on('shutdown', abort);
  return () => server.off('shutdown', abort);
}

export default defineBenchmark({
  name: 'listeners',
  setup: () => new EventEmitter().setMaxListeners(0),
  cases: {
    forgetful: (server) => void handleRequest(server),
    tidy: (server) => void handleRequest(server)(),
  },
  maxTimeMs: 300,
});
