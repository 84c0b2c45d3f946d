/** Something that the operator must mend. Its message says what. */
export class SettingsError extends Error {
  override readonly name = 'SettingsError';
}
