import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import type { ValidationRule } from 'graphql';
import type { GatewayPlugin, ServerContext } from './types.js';

/**
 * The validation of `@defer` and `@stream`. The plugin's copy of the rule on overlapping fields is left
 * out: it would run beside the library's, the slowest there is, and report each conflict again.
 */
export function useDeferRules(): GatewayPlugin {
  const plugin = useDeferStream<ServerContext>();
  return {
    onValidate: (event) =>
      plugin.onValidate?.({
        ...event,
        addValidationRule(rule: ValidationRule) {
          if (!rule.name.startsWith('OverlappingFields')) event.addValidationRule(rule);
        },
      }),
  };
}
