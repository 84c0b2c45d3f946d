import { openShape } from '../model/extra.js';
import { choiceWithRaw, flag, location, text } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { history, REPOSITORY_STATE, refId, successor } from './common.js';

export const osRepositories = resource(
  openShape('OsRepository', 'An operating system image that ASM can install.', {
    refId: refId('id'),
    name: text('name', 'Its name.'),
    imageType: text('imageType', 'Such as `redhat` or `vmware_esxi`.'),
    repositoryType: successor(text('repoType', 'The kind of repository.')),
    razorName: text('razorName', "Its name in ASM's installer, which templates refer to."),
    sourcePath: location('sourcePath', 'Where it came from, without credentials.'),
    username: text('username', 'The user name for its source.'),
    ...choiceWithRaw('state', REPOSITORY_STATE, 'state', 'Whether it can be used.'),
    inUse: flag('inUse', 'Whether a template or deployment uses it.'),
    createdAt: history.createdAt,
    createdBy: successor(history.createdBy),
  }),
  { path: '/OSRepository', xmlRoot: 'OSRepository', paged: false, otherProperties: ['password'] },
);
