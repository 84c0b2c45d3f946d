import type { GraphQLField } from 'graphql';
import type { Row } from '../../../asm/wire/value.js';
import { badInput } from '../../../base/errors.js';
import { applianceNamedBy, appliancesMentionedIn } from '../../appliances/named.js';
import type { Context } from '../../context.js';

/** The context of the one appliance that a write goes to. It fails if that is not clear. */
export function destinationOf(
  field: Pick<GraphQLField<unknown, unknown>, 'name' | 'args'>,
  args: Row,
  context: Context,
): Context {
  const named = applianceNamedBy(field.args)?.(args);
  const own = named === undefined ? context : context.on(named);
  if (own.isSpanning) {
    const keys = own.appliances.map(({ appliance }) => appliance).join(', ');
    throw badInput(
      `\`${field.name}\` goes to one appliance. Give a global id, or name it with \`appliance\`: ${keys}.`,
    );
  }
  // A parameter's value or a body is sent as it is, so an id in it chooses nothing.
  const other = [...appliancesMentionedIn(args)].find((key) => key !== own.appliance);
  if (other !== undefined)
    throw badInput(
      `\`${field.name}\` goes to the appliance ${own.appliance}, and its input holds an id of ${other}.`,
    );
  return own;
}
