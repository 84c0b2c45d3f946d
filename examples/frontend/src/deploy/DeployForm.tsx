import { useEffect, useRef } from 'react';
import { Button } from '../shared/Button';
import { hasCode } from '../shared/errors';
import { Empty, Failure, Loading } from '../shared/notices';
import { Field } from './Field';
import { ParameterControl } from './ParameterControl';
import { byComponent, keyOf, NAME } from './parameters';
import { type DeployFormProps, useDeployForm } from './useDeployForm';

/** On a small screen, the first error may be far above the button that was pressed. */
function showFirstError(form: HTMLFormElement | null) {
  const first = form?.querySelector<HTMLElement>('[aria-invalid="true"], .failure');
  first?.focus({ preventScroll: true });
  first?.scrollIntoView({ block: 'center' });
}

export function DeployForm(props: DeployFormProps) {
  const form = useDeployForm(props);
  const { query, failedTries } = form;
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (failedTries > 0) showFirstError(element.current);
  }, [failedTries]);

  const failure = query.error && (
    <Failure error={query.error} onRetry={() => query.refetch().catch(() => undefined)} />
  );
  if (form.template === undefined) return failure ?? <Loading what="parameters" />;
  if (form.template === null) return <Empty>This template no longer exists.</Empty>;

  return (
    <form
      ref={element}
      onSubmit={(event) => {
        event.preventDefault();
        form.submit();
      }}
    >
      <Field label="Deployment name" missing={!props.name} error={form.errorAt(NAME)}>
        {(control) => (
          <input
            {...control}
            value={props.name}
            onChange={({ target }) => form.setName(target.value)}
          />
        )}
      </Field>
      {form.fields.length === 0 && <Empty>This template asks for nothing more.</Empty>}
      {byComponent(form.fields).map(({ id, name, fields }) => (
        <fieldset key={id}>
          <legend>{name}</legend>
          {fields.map((field) => (
            <Field
              key={keyOf(field)}
              label={field.parameter.name ?? field.parameterId}
              help={field.parameter.help}
              missing={field.missing}
              error={form.errorAt(keyOf(field))}
            >
              {(control) => (
                <ParameterControl
                  control={control}
                  parameter={field.parameter}
                  value={form.valueAt(field)}
                  onChange={(value) => form.setValue(field, value)}
                />
              )}
            </Field>
          ))}
        </fieldset>
      ))}
      {failure}
      {form.otherErrors.map(({ message }) => (
        <p key={message} className="failure" role="alert">
          {message}
        </p>
      ))}
      {form.failure && <Failure error={form.failure} />}
      <Button type="submit" disabled={form.isSending}>
        {form.isSending ? 'Deploying…' : 'Deploy'}
      </Button>
      {hasCode(form.failure, 'ASM_OUTCOME_UNKNOWN') && (
        <button
          type="button"
          className="anew"
          onClick={() => {
            element.current?.querySelector<HTMLElement>('[type="submit"]')?.focus();
            form.submitAnew();
          }}
        >
          I have checked that it was not deployed. Send it again
        </button>
      )}
    </form>
  );
}
