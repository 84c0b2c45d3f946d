import { type ReactNode, useId } from 'react';

export interface Control {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

interface Props {
  label: string;
  help?: string | null;
  missing?: boolean;
  error?: string;
  children(control: Control): ReactNode;
}

/** Ties a label and an error to a control, for screen readers too. */
export function Field({ label, help, missing, error, children }: Props) {
  const id = useId();
  const errorId = error ? `${id}-error` : undefined;
  return (
    <div className="field">
      <label htmlFor={id} title={help ?? undefined}>
        {label}
      </label>
      {missing && <small>Required</small>}
      {children({ id, 'aria-invalid': Boolean(error), 'aria-describedby': errorId })}
      {error && (
        <p id={errorId} role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
