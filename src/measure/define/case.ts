/** The types of a case, and how the compiler is led to the input of each. */
import type { Work } from '../../result/result.js';

/** A value, or a promise of one. */
export type Awaitable<Value> = Value | PromiseLike<Value>;

/** Declared as a method, so that a definition with a narrower input fits where any definition does. */
export type CaseFunction<Input, Params> = { fn(input: Input, params: Params): unknown }['fn'];

/** A case with hooks of its own. Each takes the place of the definition's hook of that name, for this case alone. */
export interface Case<Params, Input = Params, Each = Input, Made = Input, MadeEach = Each> {
  /** Returns false to leave this case out at a combination. */
  where?(params: Params): boolean;
  setup?(params: Params): Awaitable<Made>;
  setupEach?(input: Input, params: Params): Awaitable<MadeEach>;
  fn(input: Each, params: Params): unknown;
  teardown?(input: Input, params: Params): unknown;
  work?(input: Input, params: Params): Awaitable<Work>;
}

/** Lets the compiler infer which keys an object has. */
export type Having<Keys extends PropertyKey> = { [Key in Keys]?: unknown };

/** The first type where something is known of it, else the second. */
type Known<Type, Otherwise> = unknown extends Type ? Otherwise : Type;

type At<Types, Name> = Name extends keyof Types ? Types[Name] : unknown;

/** The definition's input, unless a hook among the cases' `Keys` may have replaced it unseen. */
type Inherited<Hooks, Keys, Input> = [Hooks & Keys] extends [never] ? Input : unknown;

/** The function has a `setupEach` too, or the two signatures that `InferredCases` gives that hook would not unite. */
type Rival<Params, Shared, Input, Each, Made> =
  | (((input: Shared, params: Params) => unknown) & Pick<Case<Params, Input, unknown>, 'setupEach'>)
  | Case<Params, Input, Each, Made, unknown>;

/**
 * Cases, each with the input that its own hooks make. A mapped type infers one thing for each key, so there is one for
 * `setup` and one for `setupEach`. They see only hooks whose arguments need no inferring; a third finds whether there
 * are others, whose inputs are `unknown`.
 */
export type InferredCases<Params, Input, Each, Inputs, Eaches, Names extends PropertyKey, Keys extends PropertyKey> = {
  [Name in keyof Inputs]: Rival<
    Params,
    NoInfer<Each>,
    NoInfer<Known<Inputs[Name], Inherited<'setup', Keys, Input>>>,
    NoInfer<Known<At<Eaches, Name>, Known<Inputs[Name], Inherited<'setup' | 'setupEach', Keys, Each>>>>,
    Inputs[Name]
  >;
} & { [Name in keyof Eaches]: { setupEach?(input: never, params: never): Awaitable<Eaches[Name]> } } & {
  [Name in Names]: Having<Keys> | object;
};

/** What a case resolves to. */
type ReturnOf<Rival> = Rival extends (...args: never[]) => infer Value
  ? Awaited<Value>
  : Rival extends { fn: infer Fn }
    ? ReturnOf<Fn>
    : unknown;

/** What `fn`, or any of the cases, resolves to. */
export type OutputOf<Output, Rivals> = Known<Output, unknown extends Rivals ? unknown : ReturnOf<Rivals[keyof Rivals]>>;
