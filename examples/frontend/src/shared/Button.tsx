import type { ComponentProps } from 'react';

/** A button that keeps the focus while it is disabled, which the native attribute would drop. */
export function Button({ disabled, onClick, type = 'button', ...rest }: ComponentProps<'button'>) {
  return (
    <button
      {...rest}
      type={type}
      aria-disabled={disabled}
      onClick={disabled ? (event) => event.preventDefault() : onClick}
    />
  );
}
