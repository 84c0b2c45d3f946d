import { type GraphQLField, getNamedType, getNullableType, isLeafType, isListType } from 'graphql';
import type { Context } from '../context.js';
import type { Resolver } from '../derive/answer-size.js';
import { withApplianceIfItsFault } from './failure.js';
import { applianceNamedBy } from './named.js';
import { allFromAppliance, originOf } from './origin.js';

/** The `extensions` of a field that takes the ids of several appliances at once. */
export const SPANS_APPLIANCES = { spansAppliances: true };

/**
 * Gives a resolver the context of its parent's appliance, or of the one that its ids name, and marks
 * what it returns as from there. So no link can leave its appliance.
 */
export function onItsAppliance(
  field: GraphQLField<unknown, Context>,
  resolve: Resolver,
  marks = !isLeafType(getNamedType(field.type)),
): Resolver {
  if (!marks && resolve.length === 1) return resolve;
  const isList = isListType(getNullableType(field.type));
  const namedIn = field.extensions.spansAppliances ? undefined : applianceNamedBy(field.args);
  return (parent, args, context, info) => {
    const origin = context.isSpanning ? originOf(parent) : undefined;
    const named = namedIn?.(args);
    let own = origin === undefined ? context : context.on(origin);
    if (named !== undefined) own = own.on(named);
    if (own === context) return resolve(parent, args, own, info);
    const { appliance } = own;
    const fail = (error: unknown) => {
      throw withApplianceIfItsFault(appliance, error);
    };
    const mark = (ready: unknown) => (marks ? allFromAppliance(appliance, ready, isList) : ready);
    try {
      const result = resolve(parent, args, own, info);
      if (!(result instanceof Promise)) return mark(result);
      own.leeway?.waitFor(appliance, result);
      return result.then(mark, fail);
    } catch (error) {
      return fail(error);
    }
  };
}
