/** A type's name with its article: a Device, an AddOnModule, a User, an NtpSettings. */
export const a = (name: string) => `${/^(?:[AEIO]|Ntp)/.test(name) ? 'an' : 'a'} ${name}`;

export const A = (name: string) => `A${a(name).slice(1)}`;
