import type { ParamValue, Result } from '../../result/result.js';
import type { MdRange } from '../../space/mdrange.js';
import type { Range } from '../../space/range.js';
import type { Having, InferredCases } from './case.js';
import type { Definition, ParamsOf } from './definition.js';

/** A `ParamSpace` that may also be declared as an interface, which has no index signature. */
type Sweepable<Space> = { [Name in keyof Space]: Range | readonly ParamValue[] } | MdRange;

/**
 * The type of an input until its hook has been looked at. The compiler checks functions with types of their own
 * first, and must not hold them to `Otherwise` where a hook is still to come.
 */
type Pending<Hook, Keys, Otherwise> = Hook extends Keys ? never : Otherwise;

/** An interface's fields as a plain object type, which fits an index signature. */
type Plain<Fields> = unknown extends Fields ? unknown : { [Name in keyof Fields]: Fields[Name] };

/** A function that infers all of a definition's types, and gives back the definition or its result. */
export type TakesDefinition<Gives extends 'definition' | 'result'> = <
  const Space extends Sweepable<Space> = Record<never, never>,
  Keys extends keyof Definition = never,
  Input = Pending<'setup', Keys, ParamsOf<Space>>,
  Each = 'setup' extends Keys ? Input : Pending<'setupEach', Keys, Input>,
  Output = unknown,
  Rivals = unknown,
  Metrics extends { [Name in keyof Metrics]: number } = Record<string, number>,
  Inputs = Record<string, unknown>,
  Eaches = unknown,
  Names extends PropertyKey = never,
  CaseKeys extends PropertyKey = never,
>(
  definition: Having<Keys> &
    Definition<
      Space,
      Input,
      Each,
      Output,
      Rivals,
      Metrics,
      InferredCases<ParamsOf<Space>, Input, Each, Inputs, Eaches, Names, CaseKeys>
    >,
) => Gives extends 'result' ? Promise<Result> : NoInfer<Definition<Space, Input, Each, Output, Plain<Rivals>, Metrics>>;

/** Returns its argument, typed. A bench file default-exports one definition or an array of them. */
export const defineBenchmark = ((definition: unknown) => definition) as TakesDefinition<'definition'>;
