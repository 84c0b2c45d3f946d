import { text } from './define.js';

/** Two letters or more, so that `C:\history.db` is a path. SQLite would take `:memory:` for no file. */
const SCHEME = /^([a-z][a-z\d+.-]+:|:memory:$)/i;

export const historyUrl = text.refine(
  (url) => !SCHEME.test(url) || /^postgres(ql)?:\/\//.test(url),
  { error: "must be a file's path, such as ./history.db, or a postgres:// URL" },
);
