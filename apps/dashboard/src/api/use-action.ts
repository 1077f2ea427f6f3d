import { useMutation, type UseMutationResult } from '@tanstack/react-query';

export type Action = UseMutationResult<unknown, Error, () => Promise<unknown>>;

/** Runs what a click asks for. When that succeeds, all requests on show are loaded again. */
export function useAction(): Action {
  return useMutation({ mutationFn: (work) => work() });
}
