import type { ChangeEvent } from 'react';
import type { FormFieldFragment } from '../generated/operations';
import type { Control } from './Field';

interface Props {
  control: Control;
  parameter: FormFieldFragment['parameter'];
  value: string;
  onChange(value: string): void;
}

/** The control that suits a parameter's type. Its value is text, whatever the type. */
export function ParameterControl({ control, parameter, value, onChange }: Props) {
  const { type, secret, hasValue } = parameter;
  const options = parameter.options ?? [];
  const text = {
    ...control,
    value,
    onChange: ({ target }: ChangeEvent<{ value: string }>) => onChange(target.value),
  };

  if (secret || type === 'PASSWORD') {
    const placeholder = hasValue ? 'Set in the template' : undefined;
    return (
      <input {...text} type="password" autoComplete="new-password" placeholder={placeholder} />
    );
  }
  if ((type === 'ENUMERATED' || type === 'RADIO') && options.length > 0)
    return (
      <select {...text}>
        {!options.some((option) => option.value === value) && <option>{value}</option>}
        {options.map((option) => (
          <option key={option.value} value={option.value ?? ''}>
            {option.name ?? option.value}
          </option>
        ))}
      </select>
    );
  switch (type) {
    case 'BOOLEAN':
      return (
        <input
          {...control}
          type="checkbox"
          checked={value === 'true'}
          onChange={({ target }) => onChange(String(target.checked))}
        />
      );
    case 'INTEGER':
      return <input {...text} inputMode="numeric" />;
    case 'LIST':
      return <input {...text} placeholder="Separate values with commas" />;
    case 'TEXT':
    case 'BIOSCONFIGURATION':
    case 'NETWORKCONFIGURATION':
    case 'RAIDCONFIGURATION':
      return <textarea {...text} rows={3} />;
    default:
      return <input {...text} />;
  }
}
