import { describe, expect, it } from 'vitest';
import { scan } from '../../../src/node/load/find/scan.js';
import { resolveFirst, resolveLast } from '../../../src/node/load/hooks/resolve.js';
import { createProject } from '../../e2e/project.js';

describe('a substitute', () => {
  const setUp = () => {
    const project = createProject({
      'node_modules/forced/index.js': '',
      'node_modules/spare/index.js': '',
      'a.bench.js': 'import "forced"; import "spare"; import "absent";',
    });
    const path = project.path('node_modules/ours.js');
    const substitutes = {
      forced: { path, always: true },
      spare: { path, always: false },
      absent: { path, always: false },
    };
    return { bench: project.path('a.bench.js'), path, substitutes };
  };

  it('takes the place of a missing package, and of an installed one only if it always does', async () => {
    const { bench, substitutes } = setUp();
    const graph = { texts: new Map(), edges: [] };
    await scan([bench], 'deno', substitutes, graph);
    const substituted = Object.fromEntries(graph.edges.map((edge) => [edge.specifier, edge.substituted]));
    expect(substituted).toEqual({ forced: true, spare: false, absent: true });
  });

  it("comes before Node's own search only if it always does", () => {
    const { bench, path, substitutes } = setUp();
    expect(['forced', 'spare'].map((name) => resolveFirst(substitutes, name, bench))).toEqual([path, undefined]);
    expect(['absent', 'constructor'].map((name) => resolveLast(substitutes, name, bench))).toEqual([path, undefined]);
  });
});
