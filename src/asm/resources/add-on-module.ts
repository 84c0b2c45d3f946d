import { openShape } from '../model/extra.js';
import { flag, location } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { isRow, type Row, unwrapScalar } from '../wire/value.js';
import { refIdOrDigest } from './common.js';

/** The guide prints the parts of a Java URL, while the wire probably has plain text. */
function uploadUrl(module: Row): unknown {
  const url = unwrapScalar(module.uploadUrl);
  if (!isRow(url)) return url;
  return `${url.protocol}://${url.authority ?? url.host ?? ''}${url.path ?? ''}`;
}

const otherProperties = ['id', 'uploadUrl'];

export const addOnModules = resource(
  openShape(
    'AddOnModule',
    'A module that adds applications to ASM. Few of its properties are established; see `extra`.',
    {
      refId: refIdOrDigest,
      active: flag('active', 'Whether it is in use.'),
      uploadUrl: location(uploadUrl, 'Where it came from, without credentials.'),
    },
    otherProperties,
  ),
  // The method of the one operation by id is unknown, so ids are looked up in the list.
  { path: '/AddOnModule', xmlRoot: 'AddOnModule', maxSingleGets: 0, otherProperties },
);
