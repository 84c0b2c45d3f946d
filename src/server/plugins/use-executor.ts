import type { Executor } from '../../engine/executor.js';
import type { GatewayPlugin } from './types.js';

/** Runs operations with the visit itself as their context. */
export function useExecutor(executor: Executor): GatewayPlugin {
  return {
    onExecute: ({ setExecuteFn }) =>
      setExecuteFn((args) => executor.execute({ ...args, contextValue: args.contextValue.visit })),
    onSubscribe: ({ setSubscribeFn }) =>
      setSubscribeFn((args) =>
        executor.subscribe({ ...args, contextValue: args.contextValue.visit }),
      ),
  };
}
