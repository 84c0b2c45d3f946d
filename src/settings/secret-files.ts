import type { Definition } from './define.js';
import { DEFINITIONS, type SettingName } from './definitions.js';

export type SecretName = {
  [Name in SettingName]: (typeof DEFINITIONS)[Name] extends { secret: boolean } ? Name : never;
}[SettingName];

/** For each secret setting, the path of a file that holds it. */
export type SecretFiles = { [Name in SecretName as `${Name}File`]?: string | undefined };

/** The option and the variable that name each secret's file. */
export const SECRET_FILES = new Map(
  Object.entries<Definition>(DEFINITIONS)
    .filter(([, { secret }]) => secret)
    .map(([name, { env }]) => [
      name,
      { option: `${name}File` as keyof SecretFiles, env: `${env}_FILE` },
    ]),
);
