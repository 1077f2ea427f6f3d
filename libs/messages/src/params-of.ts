import type { Param } from '@torquetwin/contracts/message.js';

/** In ICU text, braces alternate: the first opens an argument, the next a branch of it, the next an argument again. */
type Flip<InText> = InText extends true ? false : true;

type AfterClosings<Text, InText> = Text extends `${string}}${infer Rest}` ? AfterClosings<Rest, Flip<InText>> : InText;

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

type Argument<Text> =
  Before<Text, '}'> extends `${infer Name}, ${infer Rest}` ? [Name, Before<Rest, ','>] : [Before<Text, '}'>, 'plain'];

/** A union of `[name, type]`, one for each use of an argument. */
type Arguments<Text, InText = true, Found = never> = Text extends `${infer Head}{${infer Rest}`
  ? AfterClosings<Head, InText> extends true
    ? Arguments<Rest, false, Found | Argument<Rest>>
    : Arguments<Rest, true, Found>
  : Found;

/** A `select` may test a figure for null before it is shown. */
type ValueOf<Types> = 'select' extends Types
  ? Param
  : [Extract<Types, 'number' | 'plural'>] extends [never]
    ? 'date' extends Types
      ? string
      : Param
    : number;

type ByName<Uses extends [string, unknown]> = { [Name in Uses[0]]: ValueOf<Extract<Uses, [Name, unknown]>[1]> };

/** The parameters that an ICU text asks for, read by the compiler. */
export type ParamsOf<Text> = ByName<Extract<Arguments<Text>, [string, unknown]>>;
