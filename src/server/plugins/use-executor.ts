import { runOperation } from '../../engine/operations.js';
import type { GatewayPlugin } from './types.js';

export function useExecutor(): GatewayPlugin {
  return {
    onExecute: ({ setExecuteFn }) =>
      setExecuteFn((args) => runOperation(args, args.contextValue.visit)),
    onSubscribe: ({ setSubscribeFn }) =>
      setSubscribeFn((args) => runOperation(args, args.contextValue.visit)),
  };
}
