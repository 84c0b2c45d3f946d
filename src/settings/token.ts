export const MIN_TOKEN_LENGTH = 16;
export const TOKEN_CHARACTERS = /^[\x21-\x7e]*$/;
export const HOW_TO_MAKE = 'make one with `openssl rand -hex 32`';
