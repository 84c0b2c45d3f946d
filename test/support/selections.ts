import { buildSchema, getNamedType, isLeafType, isObjectType, isRequiredArgument } from 'graphql';
import { sdl } from '../../src/index.js';

export const schema = buildSchema(sdl);

export const isEntity = (type) => isObjectType(type) && type.getInterfaces().length > 0;
export const isConnection = (type) => isObjectType(type) && 'pageInfo' in type.getFields();

export const needsHistory = ({ name }) => name === 'changes' || name === 'history';

export const rootLists = Object.values(schema.getQueryType().getFields())
  .filter((field) => isConnection(getNamedType(field.type)) && !needsHistory(field))
  .map((field) => ({
    name: field.name,
    type: getNamedType(getNamedType(field.type).getFields().nodes.type).name,
  }));

/** The root lists that a product has, and the fields that fail on it. */
export const listsOn = (product) =>
  rootLists.filter(({ name }) => product === 'asm' || !/^(chassisList|addOnModules)$/.test(name));
export const LACKED = {
  asm: ['complianceReports'],
  powerflex: ['wizardStatus', 'defaultRepositoryComponents', 'embeddedRepositoryComponents'],
};

/** Every field of a type and of all that it embeds. Of a linked entity or an appliance, only the id. */
export function everyField(typeName, { skip = LACKED.asm } = {}) {
  const select = (type, trail) =>
    Object.values(type.getFields())
      .filter((field) => !field.args.some(isRequiredArgument) && !skip.includes(field.name))
      .filter((field) => !needsHistory(field))
      .map((field) => {
        const inner = getNamedType(field.type);
        if (isLeafType(inner)) return field.name;
        if (isConnection(inner)) return `${field.name} { totalCount nodes { refId } }`;
        if (isEntity(inner)) return `${field.name} { refId }`;
        if (inner.name === 'Appliance') return `${field.name} { key }`;
        return trail.includes(inner) ? '' : `${field.name} { ${select(inner, [...trail, inner])} }`;
      })
      .join(' ');
  return select(schema.getType(typeName), []);
}

/** Such selections are far wider than real ones. */
export const ROOMY = { maxCost: 50_000_000, maxDepth: 20 };
