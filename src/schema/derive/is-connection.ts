import { isObjectType } from 'graphql';

export const isConnection = (type: unknown): boolean =>
  isObjectType(type) && 'pageInfo' in type.getFields();
