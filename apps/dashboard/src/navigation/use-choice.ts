import { useSearchParam } from './address.js';

/** One of a few values, kept in the address. The first is the default, and stands for any that makes no sense. */
export function useChoice<Key extends string>(
  name: string,
  keys: readonly [Key, ...Key[]],
): [Key, (key: string) => void] {
  const [given, setGiven] = useSearchParam(name);
  return [keys.find((key) => key === given) ?? keys[0], (key) => setGiven(key === keys[0] ? null : key)];
}
